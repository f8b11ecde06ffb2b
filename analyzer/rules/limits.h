/* Past any of these a rule file is refused. */
#pragma once

enum {
    NESTING_LIMIT = 32,     /* rows, blocks and conditions within each other */
    ROW_LIMIT = 200 * 1000, /* after blocks are expanded */
    STEP_LIMIT = 256,
    EDIT_LIMIT = 1024,   /* in one procedure, with those that it extends and runs */
    WARNING_LIMIT = 100, /* later ones are not shown */
    CONDITION_LIMIT = 4096,
    FOLDER_LIMIT = 10 * 1000, /* files and folders below one that --rules names */
};
