/* Caps on what reports keep. Reaching one is told in the report. */
#pragma once

enum {
    /* Rows of each table at a glance. Further ones are counted together. */
    GLANCE_ROW_LIMIT = 20000,
    /* Rows of `summary --by`, and the bytes of a row's name. */
    GROUP_LIMIT = 20000,
    GROUP_NAME_LIMIT = 200,
    /* Messages of each call that `diff` compares, and lines of each message. */
    DIFF_MESSAGE_LIMIT = 1000,
    DIFF_LINE_LIMIT = 1000,
    /* Distinct failed fields in a baseline (more is refused) or new beside it (more are unlisted).
     */
    BASELINE_FIELD_LIMIT = 100000,
    /* More waivers in a file are refused. */
    WAIVER_LIMIT = 2000,
    /* Bytes of one result in saved JSON. The rest of that file is refused. */
    SAVED_VALUE_LIMIT = 256 * 1024 * 1024,
    /* Levels of any JSON that is read, and members of one object. More are refused. */
    JSON_DEPTH_LIMIT = 64,
    JSON_MEMBER_LIMIT = 256,
    /* Calls that are remembered, so that they count once. Further ones may count twice. */
    LEDGER_LIMIT = 10 * 1000 * 1000,
    /* Procedures and devices among the results left out (the rest are counted together), and the
     * calls of those that are remembered. */
    LEFT_OUT_LIMIT = 200,
    LEFT_OUT_CALL_LIMIT = 2000,
    /* Distinct settings among merged results. A file that brings more is an unreadable input. */
    SETTINGS_LIMIT = 1000,
    /* Bytes of detail in a Markdown summary, which GitHub takes up to 1 MiB. */
    MARKDOWN_DETAIL_LIMIT = 48 * 1024,
    /* Identifiers of one call that are also sought out of context, and of those, how many may
     * start with the same word. Past either, the call's quoted values and sentences are withheld.
     */
    REDACT_KNOWN_LIMIT = 200000,
    REDACT_ALIKE_LIMIT = 64,
};
