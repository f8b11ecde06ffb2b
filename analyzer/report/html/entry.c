/* One result in the HTML report: what opens under its line. */
#include "report/html/entry.h"

#include "report/html/account.h"
#include "report/html/limits.h"
#include "report/html/links.h"
#include "report/html/markup.h"

/* Of a very long call, keeps the start, the faults and the end. Returns how many it dropped. */
static size_t shorten(Ladder *ladder)
{
    size_t kept = 0;
    size_t counts[2] = {0}; /* of the others, and of the result's own */
    for (size_t i = 0; i < ladder->count; i++) {
        const Rung *rung = &ladder->rungs[i];
        size_t *count = &counts[rung_is_own(rung)];
        if (*count >= (rung_has_fault(rung) ? 2 : 1) * (size_t)HTML_RUNGS && !rung_remark(rung))
            continue;
        ++*count;
        ladder->rungs[kept++] = *rung;
    }
    size_t dropped = ladder->count - kept;
    ladder->count = kept;
    return dropped;
}

static void add_omission(Buffer *out, const Entry *entry)
{
    markup(out, "<p class='omitted'>%s left out, to keep this page quick.",
           entry->detail == DETAIL_FAULTS ? "Passed checks and messages without a fault are"
                                          : "The ladder and the messages are");
    if (entry->example)
        markup(out, " <a href='#r%" PRIu64 "'>The first that is like it</a> may have them.",
               entry->example);
    markup(out, "</p>");
}

void entry_write(Buffer *out, Entry *entry)
{
    bool drawn = entry->detail != DETAIL_LINE;
    if (drawn)
        entry->ladder = ladder_build(entry->result, entry->arena);
    size_t dropped = shorten(&entry->ladder);
    account_outcome(out, entry);
    markup(out, "<div class='%s'><div class='about'>",
           !drawn                            ? "brief"
           : entry->ladder.columns.count > 2 ? "overview wide"
                                             : "overview");
    account_details(out, entry);
    markup(out, "</div>");
    if (entry->ladder.count)
        diagram_write(out, entry);
    markup(out, "</div>");
    if (dropped)
        markup(out,
               "<p class='omitted'>%zu later messages and steps are left out. "
               "<code>sipverdict show</code> has them all.</p>",
               dropped);
    for (size_t i = 0; i < entry->ladder.count; i++)
        if (entry_has_panel(entry, &entry->ladder.rungs[i]))
            panel_write(out, entry, &entry->ladder.rungs[i]);
    if (entry->result->reduced)
        markup(out, "<p class='omitted'>This result was saved with <code>--json-detail failures"
                    "</code>: it has only its failed checks and the messages that they cite.</p>");
    if (entry->detail != DETAIL_FULL)
        add_omission(out, entry);
}
