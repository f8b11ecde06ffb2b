/* Writes the contents, the identification and the conformance statements. */
#include "report/certification/clauses.h"

#include "report/certification/doubts.h"
#include "report/format.h"
#include "report/html/markup.h"
#include "report/html/parts.h"

static const struct {
    const char *number, *title;
} CLAUSES[CLAUSE_COUNT] = {
    {"1", "Identification"},
    {"1.1", "Report, laboratory and customer"},
    {"1.2", "Implementation under test (IUT)"},
    {"1.3", "Testing environment"},
    {"1.4", "Limits, reservations and comments"},
    {"2", "IUT conformance status"},
    {"3", "Static conformance summary"},
    {"4", "Dynamic conformance summary"},
    {"5", "Static conformance review report"},
    {"6", "Test campaign report"},
    {"6.1", "Procedures and test cases"},
    {"6.2", "Runs"},
    {"6.3", "Failures"},
    {"6.4", "Runs set apart or left out"},
    {"7", "Observations"},
    {"7.1", "Not checked"},
    {"7.2", "Not exercised"},
    {"7.3", "Judged by a rule that was not read in its source"},
    {"7.4", "Failed and waived"},
    {"7.5", "Differences that change no verdict"},
    {"7.6", "Waivers"},
    {"7.7", "Completeness of the rules, and readings of the tables"},
    {"7.8", "Warnings"},
    {"A", "Inputs and rule files"},
    {"B", "Evidence"},
};

static unsigned level_of(Clause clause)
{
    return strchr(CLAUSES[clause].number, '.') ? 3 : 2;
}

static void add_title(Buffer *out, Clause clause)
{
    markup(out, clause >= CLAUSE_FILES ? "Annex %s: %s" : "%s %s", CLAUSES[clause].number,
           CLAUSES[clause].title);
}

/* A browser makes the PDF's bookmarks from these. */
void clauses_add_heading(Buffer *out, Clause clause)
{
    markup(out, "<h%u id='clause-%s'>", level_of(clause), CLAUSES[clause].number);
    add_title(out, clause);
    markup(out, "</h%u>\n", level_of(clause));
}

static void add_contents(Buffer *out)
{
    markup(out, "<nav><h2>Contents</h2><ul>");
    for (Clause clause = 0; clause < CLAUSE_COUNT; clause++) {
        markup(out, "<li class='level-%u'><a href='#clause-%s'>", level_of(clause),
               CLAUSES[clause].number);
        add_title(out, clause);
        markup(out, "</a>");
    }
    markup(out, "</ul></nav>\n");
}

void clauses_add_fields(Buffer *out, const Campaign *campaign, CampaignField first,
                        CampaignField last)
{
    for (CampaignField field = first; field <= last; field++) {
        markup(out, "<dt>%s<dd>", campaign_field_label(field));
        if (campaign->fields[field])
            markup_whole(out, campaign->fields[field]);
        else
            markup(out, "<em>not stated</em>");
    }
}

static void add_environment(Buffer *out, const Dossier *dossier, const Run *run)
{
    clauses_add_heading(out, CLAUSE_ENVIRONMENT);
    markup(out, "<dl>");
    clauses_add_fields(out, dossier->campaign, TESTING_DATES, TESTING_LOGS);
    markup(out, "<dt>Times in the traces<dd>");
    if (dossier->first_time == TIME_UNKNOWN) {
        markup(out, "<em>not dated</em>");
    } else {
        format_time(out, dossier->first_time, false);
        markup(out, " to ");
        format_time(out, dossier->last_time, false);
    }
    markup(out, "<dt>Test specifications<dd>%s", dossier->specifications.count ? "" : "none used");
    for (size_t i = 0; i < dossier->specifications.count; i++)
        markup(out, "%s%.*s", i ? ", " : "", SLICE_ARGS(dossier->specifications.rows[i]->key));
    markup(out, "<dt>Method<dd>Recorded messages were compared with the step tables of the test "
                "specifications, as the rule files of annex A state them. The tool did not "
                "stimulate the device.</dl>");
    for (size_t i = 0; i < run->settings_count; i++) {
        markup(out, "<dl>");
        part_settings(out, &run->settings[i]);
        markup(out, "</dl>");
    }
}

static void add_headers(Buffer *out, const char *label, const Counters *headers)
{
    markup(out, "<dt>%s<dd>%s", label, headers->count ? "" : "none");
    for (size_t i = 0; i < headers->count; i++) {
        markup(out, i ? "<br><code>%.*s</code> in " : "<code>%.*s</code> in ",
               SLICE_ARGS(headers->rows[i]->key));
        format_count(out, headers->rows[i]->counts[ROW_ALL], "run");
    }
    part_rows_left_out(out, headers);
}

static void add_device(Buffer *out, const Dossier *dossier)
{
    clauses_add_heading(out, CLAUSE_DEVICE);
    markup(out, "<dl>");
    clauses_add_fields(out, dossier->campaign, DEVICE_NAME, DEVICE_SAMPLING);
    if (dossier->campaign->fields[DEVICE_VOUCHED])
        clauses_add_fields(out, dossier->campaign, DEVICE_VOUCHED, DEVICE_VOUCHED);
    add_headers(out, "User-Agent in its runs", &dossier->devices);
    if (dossier->apart)
        add_headers(out, "User-Agent of runs set apart", &dossier->other_devices);
    markup(out, "</dl>\n");
}

static void add_identification(Buffer *out, const Dossier *dossier, const Run *run)
{
    const Campaign *campaign = dossier->campaign;
    clauses_add_heading(out, CLAUSE_IDENTIFICATION);
    clauses_add_heading(out, CLAUSE_PARTIES);
    markup(out, "<dl>");
    clauses_add_fields(out, campaign, REPORT_ID,
                       campaign->fields[REPORT_AMENDS] ? REPORT_AMENDS : REPORT_SYSTEM_REPORT);
    markup(out, "<dt>Date of issue<dd>%s", dossier->date);
    clauses_add_fields(out, campaign, LABORATORY_NAME, CUSTOMER_CONTACT);
    markup(out, "</dl>\n");
    add_device(out, dossier);
    add_environment(out, dossier, run);
    clauses_add_heading(out, CLAUSE_LIMITS);
    markup(out, "<p>The results apply only to the item tested, as it was received, and to the "
                "traces of annex A. Names, the description of the IUT and its capabilities are as "
                "supplied by the laboratory and the customer; beyond the User-Agent, the tool has "
                "not verified them, and they can affect the validity of the results. This report "
                "claims no accreditation and is not a certificate.");
    if (run->redacted)
        markup(out, " Identifiers from the traces were replaced before it was written.");
    markup(out, "</p><dl>");
    clauses_add_fields(out, campaign, REPORT_RESERVATIONS, REPORT_COMMENTS);
    markup(out, "</dl>\n");
}

static void add_status(Buffer *out, const Dossier *dossier, Verdict verdict)
{
    clauses_add_heading(out, CLAUSE_STATUS);
    markup(out, "<p id='status'>");
    if (verdict != VERDICT_FAIL && (!dossier->runs.passed || dossier->runs.failed))
        markup(out, "<b>No statement can be made</b> of this IUT.");
    else
        markup(out,
               "This IUT <b>%s</b> been shown by conformance assessment to be non-conforming to "
               "the procedures and test cases that were run.",
               verdict == VERDICT_FAIL ? "has" : "has not");
    if (verdict == VERDICT_INCONCLUSIVE)
        markup(out, " The campaign is inconclusive, for the reasons on the first page.");
    markup(out, "</p><p>Decision rule: a run fails when a step of the UE fails, and is "
                "inconclusive when the trace cannot show either a pass or a failure. A procedure "
                "or test case has the worst verdict of its runs, and a waiver changes no verdict. "
                "The campaign passes only if all that is due was run and every run passed, on "
                "complete inputs, by the standard's rules, with the declared device and "
                "capabilities. Runs of another device count for nothing.</p>\n");
}

static void add_summaries(Buffer *out, RunCounts runs, Verdict verdict)
{
    clauses_add_heading(out, CLAUSE_STATIC_SUMMARY);
    markup(out, "<p>The tool does not assess whether the PICS is consistent with the static "
                "conformance requirements.</p>\n");
    clauses_add_heading(out, CLAUSE_DYNAMIC_SUMMARY);
    markup(out, "<p>The test campaign <b>%s</b> reveal errors in the IUT. Of ",
           verdict == VERDICT_FAIL ? "did" : "did not");
    format_count(out, run_total(runs), "run");
    markup(out,
           ", %" PRIu64 " passed, %" PRIu64 " failed and %" PRIu64 " ended inconclusive.</p>\n",
           runs.passed, runs.failed + runs.waived, runs.inconclusive);
}

static void add_capabilities(Buffer *out, const Campaign *campaign, const Run *run)
{
    static const char *const USES[] = {
        [DECLARED_USED] = "yes",
        [DECLARED_UNUSED] = "not given to the tool",
        [DECLARED_IGNORED] = "no: not given to the tool",
        [DECLARED_CONTRADICTED] = "no: the opposite was given to the tool",
    };
    clauses_add_heading(out, CLAUSE_CAPABILITIES);
    if (!campaign->capability_count) {
        markup(out, "<p>The campaign declares no capabilities.</p>\n");
        return;
    }
    markup(out, "<table id='capabilities'><thead><tr><th>Capability<th>Declared"
                "<th>Traces judged accordingly<tbody>");
    for (size_t i = 0; i < campaign->capability_count; i++) {
        const Capability *capability = &campaign->capabilities[i];
        markup(out, "<tr><td>%s<td>%s<td>%s", capability->name,
               capability->supported ? "yes" : "no", USES[capability_use(capability, run)]);
    }
    markup(out, "</table>\n");
}

void clauses_write(Buffer *out, const Dossier *dossier, const Run *run, Verdict verdict)
{
    add_contents(out);
    add_identification(out, dossier, run);
    add_status(out, dossier, verdict);
    add_summaries(out, dossier->runs, verdict);
    add_capabilities(out, dossier->campaign, run);
}
