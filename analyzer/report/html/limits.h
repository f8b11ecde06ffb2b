/* What keeps a page quick to open. The page says what a limit left out. */
#pragma once

enum {
    /* In each of the four rooms for detail; see room.h. */
    HTML_FULL_RESULTS = 20,
    HTML_FULL_BYTES = 2 * 1024 * 1024,   /* more are in full while the room holds less than this */
    HTML_FAULT_RESULTS = 100,            /* of those that are like an earlier one */
    HTML_DETAIL_BYTES = 8 * 1024 * 1024, /* past it, results take a line each */
    /* Rows of each list. The first of its kind is listed past it. */
    HTML_LISTED_RESULTS = 20000,
    /* The holds of one call. As many again are kept for those that do not pass. */
    HTML_CALL_RESULTS = 20,
    HTML_RANKING_ROWS = 100,

    /* Of one result's own messages, and of its other hops and events. As many again are kept for
     * the rungs with a fault. */
    HTML_RUNGS = 150,
    HTML_FINDINGS = 100,
    HTML_LINE_CHECKS = 3,
    HTML_SAMPLES = 256, /* of a stream's plot: more than any trace gives */
    /* Of one message. Marked lines are always kept. */
    HTML_MESSAGE_BYTES = 32 * 1024,
    HTML_MESSAGE_LINES = 400,
    /* Characters of any one value or line. */
    HTML_TEXT_LENGTH = 4000,

    HTML_INPUTS = 1000, /* as many again for those with a warning or error */
    HTML_DISTINCT_ROWS = 2000,
};
