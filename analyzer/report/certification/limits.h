/* The limits of a campaign file, and of what the first page spells out. */
#pragma once

enum {
    CAMPAIGN_ITEM_LIMIT = 1000, /* procedures and test cases */
    COVER_NOT_RUN_LINES = 8,    /* if more were not run, they share a line */
    COVER_NAMES = 12,           /* ids in one sentence */
    COVER_WAIVERS = 3,          /* of one procedure */
};
