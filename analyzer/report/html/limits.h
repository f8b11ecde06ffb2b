/* What keeps a page quick to open. The page says what a limit left out. */
#pragma once

enum {
    /* In each of the page's lists: failed, excused, inconclusive and passed. */
    HTML_FULL_RESULTS = 20,
    HTML_FULL_BYTES = 2 * 1024 * 1024, /* more are in full while the list is smaller than this */
    HTML_FAULT_RESULTS = 100,
    HTML_LISTED_RESULTS = 20000,
    /* Further results in full, each the first to fail in its field. */
    HTML_NOVEL_RESULTS = 40,
    /* Of each list's markup; past it, results take a line each. */
    HTML_DETAIL_BYTES = 8 * 1024 * 1024,

    /* Of one result. As many again are kept for the rungs with a fault. */
    HTML_RUNGS = 150,
    HTML_FINDINGS = 100,
    HTML_LINE_CHECKS = 3,
    /* Of one message. Marked lines are always kept. */
    HTML_MESSAGE_BYTES = 32 * 1024,
    HTML_MESSAGE_LINES = 400,
    /* Characters of any one value or line. */
    HTML_TEXT_LENGTH = 4000,

    HTML_INPUTS = 1000, /* as many again for those with a warning or error */
    HTML_DISTINCT_ROWS = 2000,
    CAMPAIGN_ITEM_LIMIT = 1000, /* procedures, and capabilities */
};
