/* The top of the HTML report: whether it worked, the totals and the exit status. */
#include "report/html/header.h"

#include "report/describe.h"
#include "report/format.h"
#include "report/html/badge.h"
#include "report/html/markup.h"
#include "report/html/parts.h"

enum { NARROWING_SHOWN = 8 };

static uint64_t result_count(const Run *run)
{
    return run->passed + run->failed + run->inconclusive;
}

static bool has_unexcused(const Run *run)
{
    return run->failed > run->waived + run->known;
}

static void add_verdict_headline(Buffer *out, const Run *run)
{
    uint64_t total = result_count(run);
    uint64_t count = run->failed ? run->failed : run->inconclusive ? run->inconclusive : total;
    const char *verb = run->failed          ? "failed"
                       : !run->inconclusive ? "passed"
                       : count == 1         ? "is inconclusive"
                                            : "are inconclusive";
    buffer_printf(out, "%" PRIu64 " of %" PRIu64 " result%s %s", count, total,
                  total == 1 ? "" : "s", verb);
    if (run->waived || run->known)
        buffer_printf(out, ", %" PRIu64 " of them %s", run->waived + run->known,
                      !run->known    ? "waived"
                      : !run->waived ? "known"
                                     : "waived or known");
}

void header_headline(Buffer *out, const Run *run, bool verdict_leads)
{
    if (run->partial)
        buffer_add_string(out, "Partial run: ");
    if (!result_count(run))
        buffer_add_string(out, run->partial ? "nothing was judged" : "Nothing was judged");
    else if (verdict_leads)
        add_verdict_headline(out, run);
    else
        describe_health_totals(out, run);
}

/* The sign follows the words beside it, and not the exit status. No tick vouches for what was not
 * read. */
static const char *headline_class(const Run *run, bool verdict_leads)
{
    static const Health WORST_FIRST[] = {HEALTH_FAILED, HEALTH_IMPAIRED, HEALTH_UNKNOWN,
                                         HEALTH_NOT_CONNECTED};
    if (verdict_leads && run->failed)
        return has_unexcused(run) ? "fail" : run->known ? "known" : "waived";
    for (size_t i = 0; !verdict_leads && i < COUNT_OF(WORST_FIRST); i++)
        if (run->health[WORST_FIRST[i]])
            return health_class(WORST_FIRST[i]);
    bool doubt = (verdict_leads && run->inconclusive) || !result_count(run) || run->partial ||
                 count_incomplete(run);
    return doubt ? "inconclusive" : "pass";
}

static const char *why_it_fails(const Run *run)
{
    if (run->fail_on & FAIL_ON_VERDICTS && has_unexcused(run))
        return run->comparison ? "there are new failures" : "a verdict fails";
    if (run->missing_count)
        return "an expected procedure is missing";
    if (run->fail_on & FAIL_ON_OUTCOME &&
        (run->health[HEALTH_FAILED] || run->health[HEALTH_IMPAIRED]))
        return "a call failed or was impaired";
    if (run->fail_on & FAIL_ON_FINDINGS && run->findings)
        return "findings fail the job";
    return "the run is worse than its baseline";
}

static const char *status_meaning(const Run *run)
{
    switch (run->exit_status) {
    case EXIT_PASS:
        return !(run->fail_on & FAIL_ON_VERDICTS) ? "verdicts do not decide it"
               : run->failed                      ? "every failure is waived or known"
                                                  : "no verdict fails";
    case EXIT_FAIL:
        return why_it_fails(run);
    case EXIT_INCONCLUSIVE:
        return "inconclusive";
    default:
        return "an input could not be read";
    }
}

static void add_unread(Buffer *out, const Run *run)
{
    Buffer text = {0};
    describe_unread(&text, run);
    if (text.length)
        markup(out, "<p class='notices' id='unread'><b>Not complete:</b> %.*s</p>",
               SLICE_ARGS(buffer_slice(&text)));
    buffer_free(&text);
}

static void add_context(Buffer *out, const Run *run, bool verdict_leads)
{
    markup(out, "<p class='context'><a href='#inputs'>");
    if (run->input_count == 1)
        markup(out, "%s", run->inputs[0]->path);
    else
        format_count(out, run->input_count, "input");
    markup(out, "</a>");
    for (size_t i = 0; i < run->narrowing_count && i < NARROWING_SHOWN; i++)
        markup(out, i ? ", <code>%s</code>" : " · only <code>%s</code>", run->narrowing[i]);
    markup(out, "%s", run->narrowing_count > NARROWING_SHOWN ? " and more" : "");
    if (!verdict_leads && result_count(run)) {
        markup(out, " · verdicts of ");
        describe_totals(out, run);
    } else if (run->findings) {
        markup(out, " · ");
        format_count(out, run->findings, "finding");
    }
    markup(out, " · <span class='status%s'>exit status %u: %s</span>%s</p>",
           run->exit_status == EXIT_FAIL || run->exit_status == EXIT_TROUBLE ? " fail" : "",
           (unsigned)run->exit_status, status_meaning(run), run->redacted ? " · redacted" : "");
}

void header_write(Buffer *out, const Run *run, const Lists *lists, bool verdict_leads)
{
    add_unread(out, run);
    markup(out, "<header><div><p class='brand'>sipverdict</p><h1 class='%s'>",
           headline_class(run, verdict_leads));
    header_headline(out, run, verdict_leads);
    markup(out, "</h1>");
    add_context(out, run, verdict_leads);
    markup(out, "</div>");
    lists_tiles(out, lists);
    markup(out, "</header>\n");
}
