/* The certification report's clauses, numbered as in the PCTR of ISO/IEC 9646-5 annex B. */
#include "report/format.h"
#include "report/html/certification.h"
#include "report/html/markup.h"
#include "report/html/parts.h"

static void add_fields(Buffer *out, const Campaign *campaign, CampaignField first,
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

static void add_field(Buffer *out, const Campaign *campaign, CampaignField field)
{
    add_fields(out, campaign, field, field);
}

/* The report number goes into every page's margin, as a CSS string that cannot end its element. */
static void add_margin_style(Buffer *style, const char *id)
{
    buffer_add_string(style, "@page { @bottom-left { content: \"Report ");
    for (; *id; id++) {
        unsigned char c = (unsigned char)*id;
        if (c < ' ' || c == 0x7f || strchr("\"\\<>&", c))
            buffer_printf(style, "\\%06x ", c);
        else
            buffer_add_char(style, *id);
    }
    buffer_add_string(style, "\"; } }\n");
}

static void add_signatures(Buffer *out, const Campaign *campaign)
{
    markup(out,
           "<table class='signatures'><thead><tr><th><th>Name<th>Date<th>Signature<tbody>"
           "<tr><th>Tested by<td>%s<td><td><tr><th>Reviewed and authorised by<td>%s<td><td>"
           "</table><p class='small'>This report is not authorised until it is signed.</p>\n",
           campaign->fields[LABORATORY_TESTER], campaign->fields[LABORATORY_MANAGER]);
}

static void add_cover(Buffer *out, const Certification *report, Verdict verdict, Slice reasons)
{
    const Campaign *campaign = report->campaign;
    Buffer text = {0};
    buffer_add(&text, markup_asset("certification.css"));
    add_margin_style(&text, campaign->fields[REPORT_ID]);
    Buffer title = {0};
    buffer_printf(&title, "Protocol conformance test report %s", campaign->fields[REPORT_ID]);
    markup_begin(out, title.data, buffer_slice(&text), NO_SLICE);
    buffer_free(&title);
    buffer_free(&text);

    markup(out, "<header><h1>Protocol conformance test report</h1>"
                "<p class='subtitle'>IMS call control: SIP and SDP of a user equipment</p><dl>");
    add_field(out, campaign, REPORT_ID);
    markup(out, "<dt>Date of issue<dd>%s", report->date);
    add_field(out, campaign, LABORATORY_NAME);
    add_field(out, campaign, CUSTOMER_NAME);
    add_fields(out, campaign, DEVICE_NAME, DEVICE_VERSION);
    markup(out, "</dl><div id='overall'><p>Overall verdict: ");
    part_verdict(out, verdict);
    markup(out, "</p><ul>");
    buffer_add(out, reasons);
    if (verdict == VERDICT_PASS)
        markup(out, "<li>Every procedure that is due was run, and every run passed.");
    markup(out, "</ul><p class='small'>Clause 6 has the verdict of each procedure, and clause 7 "
                "what the verdicts do not cover.</p></div>");
    add_signatures(out, campaign);
    markup(out, "</header>\n");
}

static void add_environment(Buffer *out, const Certification *report, const Run *run)
{
    markup(out, "<h3>1.3 Testing environment</h3><dl>");
    add_fields(out, report->campaign, TESTING_DATES, TESTING_LOGS);
    markup(out, "<dt>Times in the traces<dd>");
    if (report->first_time == TIME_UNKNOWN) {
        markup(out, "<em>not dated</em>");
    } else {
        format_time(out, report->first_time, false);
        markup(out, " to ");
        format_time(out, report->last_time, false);
    }
    markup(out, "<dt>Test specifications<dd>%s", report->specifications.count ? "" : "none used");
    for (size_t i = 0; i < report->specifications.count; i++)
        markup(out, "%s%.*s", i ? ", " : "", SLICE_ARGS(report->specifications.rows[i]->key));
    markup(out, "<dt>Method<dd>Recorded messages were compared with the step tables of the test "
                "specifications, as the rule files of annex A state them. The tool did not "
                "stimulate the device.</dl>");
    for (size_t i = 0; i < run->settings_count; i++) {
        markup(out, "<dl>");
        part_settings(out, &run->settings[i]);
        markup(out, "</dl>");
    }
}

static void add_identification(Buffer *out, const Certification *report, const Run *run)
{
    const Campaign *campaign = report->campaign;
    markup(out, "<h2>1 Identification</h2><h3>1.1 Report, laboratory and customer</h3><dl>");
    add_fields(out, campaign, REPORT_ID, REPORT_SYSTEM_REPORT);
    if (campaign->fields[REPORT_AMENDS])
        add_field(out, campaign, REPORT_AMENDS);
    markup(out, "<dt>Date of issue<dd>%s", report->date);
    add_fields(out, campaign, LABORATORY_NAME, CUSTOMER_CONTACT);
    markup(out, "</dl>\n<h3>1.2 Implementation under test (IUT)</h3><dl>");
    add_fields(out, campaign, DEVICE_NAME, DEVICE_SAMPLING);
    markup(out, "<dt>User-Agent in the traces<dd>%s", report->devices.count ? "" : "none");
    for (size_t i = 0; i < report->devices.count; i++) {
        markup(out, i ? "<br><code>" : "<code>");
        buffer_add(out, report->devices.rows[i]->key);
        markup(out, "</code> in ");
        format_count(out, report->devices.rows[i]->counts[ROW_ALL], "run");
    }
    markup(out, "</dl>\n");
    part_rows_left_out(out, &report->devices);
    add_environment(out, report, run);
    markup(out, "<h3>1.4 Limits, reservations and comments</h3><p>The results apply only to the "
                "item tested, as it was received, and to the traces of annex A. Names, the "
                "description of the IUT and its capabilities are as supplied by the laboratory and "
                "the customer; the tool has not verified them, and they can affect the validity of "
                "the results. This report claims no accreditation and is not a certificate.");
    if (run->redacted)
        markup(out, " Identifiers from the traces were replaced before it was written.");
    markup(out, "</p><dl>");
    add_fields(out, campaign, REPORT_RESERVATIONS, REPORT_COMMENTS);
    markup(out, "</dl>\n");
}

static void add_status(Buffer *out, const Certification *report, Verdict verdict)
{
    bool others_failed = report->failed && report->failed == report->failed_strangers;
    markup(out, "<h2>2 IUT conformance status</h2><p id='status'>");
    if (others_failed)
        markup(out, "<b>No statement can be made</b> of this IUT: every failed run came from "
                    "another device than the declared one.");
    else
        markup(out,
               "This IUT <b>%s</b> been shown by conformance assessment to be non-conforming to "
               "the procedures that were run.",
               report->failed ? "has" : "has not");
    if (verdict == VERDICT_INCONCLUSIVE)
        markup(out, " The campaign is inconclusive, for the reasons on the first page.");
    markup(out,
           "</p><p>Decision rule: a run fails when a step of the UE fails, and is inconclusive "
           "when the trace cannot show either a pass or a failure. A procedure has the worst "
           "verdict of its runs, and a waiver changes no verdict. The campaign passes only if "
           "every procedure that is due was run and every run passed, on complete inputs, "
           "with the declared device and capabilities.</p>\n"
           "<h2>3 Static conformance summary</h2><p>The tool does not assess whether the PICS "
           "is consistent with the static conformance requirements.</p>\n");
    markup(out,
           "<h2>4 Dynamic conformance summary</h2><p>The test campaign <b>%s</b> reveal errors in "
           "%s. Of ",
           report->failed ? "did" : "did not", others_failed ? "another device" : "the IUT");
    format_count(out, report->count, "run");
    markup(out,
           ", %" PRIu64 " passed, %" PRIu64 " failed and %" PRIu64 " ended inconclusive.</p>\n",
           report->count - report->failed - report->inconclusive, report->failed,
           report->inconclusive);
}

static void add_capabilities(Buffer *out, const Campaign *campaign, const Run *run)
{
    static const char *const USES[] = {
        [DECLARED_USED] = "yes",
        [DECLARED_UNUSED] = "not given to the tool",
        [DECLARED_IGNORED] = "no: not given to the tool",
        [DECLARED_CONTRADICTED] = "no: the opposite was given to the tool",
    };
    markup(out, "<h2>5 Static conformance review report</h2>");
    if (!campaign->capability_count) {
        markup(out, "<p>The campaign declares no capabilities.</p>\n");
        return;
    }
    markup(out, "<table id='capabilities'><thead><tr><th>Capability<th>Declared"
                "<th>Traces judged accordingly<tbody>");
    for (size_t i = 0; i < campaign->capability_count; i++) {
        const Capability *capability = &campaign->capabilities[i];
        markup(out, "<tr><td>%s<td>%s<td>%s", capability->name,
               capability->supported ? "yes" : "no",
               USES[certification_capability(capability, run)]);
    }
    markup(out, "</table>\n");
}

static void add_matrix(Buffer *out, const Certification *report)
{
    markup(out, "<h2>6 Test campaign report</h2><h3>6.1 Procedures</h3><table id='matrix'><thead>"
                "<tr><th>Procedure<th>Due<th>Runs<th>Passed<th>Failed<th>Inconclusive<th>Verdict"
                "<tbody>");
    for (size_t i = 0; i < report->procedures.count; i++) {
        const Counter *row = report->procedures.rows[i];
        bool due = i < report->campaign->procedure_count;
        markup(out, "<tr><td>");
        if (row->label)
            buffer_add_string(out, row->label);
        else
            markup(out, "<b>%s</b>", due ? report->campaign->procedures[i] : "No procedure fits");
        markup(out,
               "<td>%s<td>%" PRIu64 "<td>%" PRIu64 "<td>%" PRIu64 "<td>%" PRIu64
               "<td class='tight'>",
               due ? "yes" : "no", row->counts[ROW_ALL], row->counts[ROW_PASSED],
               row->counts[ROW_FAILED], row->counts[ROW_INCONCLUSIVE]);
        if (!row->counts[ROW_ALL])
            markup(out, "<b class='verdict inconclusive'>not run</b>");
        else
            part_verdict(out, row->counts[ROW_FAILED]         ? VERDICT_FAIL
                              : row->counts[ROW_INCONCLUSIVE] ? VERDICT_INCONCLUSIVE
                                                              : VERDICT_PASS);
    }
    markup(out, "</table>\n");
    part_rows_left_out(out, &report->procedures);
}

void certification_front(Buffer *out, const Certification *report, const Run *run)
{
    Buffer reasons = {0};
    Verdict verdict = certification_verdict(report, run, &reasons);
    add_cover(out, report, verdict, buffer_slice(&reasons));
    buffer_free(&reasons);
    add_identification(out, report, run);
    add_status(out, report, verdict);
    add_capabilities(out, report->campaign, run);
    add_matrix(out, report);
    markup(out, "<h3>6.2 Runs</h3><table id='runs'><thead><tr><th>Run<th>Procedure<th>Input"
                "<th>Observation<th>Verdict<tbody>\n");
}

static bool differ_in_field_only(const Counter *a, const Counter *b)
{
    return a->first == b->first && a->counts[ROW_ALL] == b->counts[ROW_ALL] &&
           strcmp(a->key.data, b->key.data) == 0;
}

static void add_caveat_table(Buffer *out, const Counters *rows, const char *why)
{
    markup(out,
           "<table class='caveats'><thead><tr><th>Procedure<th>Step<th>%s<th>Fields or message"
           "<th>Times<th>First run<tbody>",
           why);
    for (size_t i = 0; i < rows->count; i++) {
        const Counter *row = rows->rows[i];
        Slice field = row->key;
        Slice cells = slice_cut(&field, '\0');
        if (i && differ_in_field_only(rows->rows[i - 1], row))
            buffer_add_string(out, ", ");
        else
            buffer_printf(out, "<tr>%.*s", SLICE_ARGS(cells));
        buffer_add(out, field);
        if (i + 1 == rows->count || !differ_in_field_only(row, rows->rows[i + 1]))
            markup(out, "<td>%" PRIu64 "<td>%" PRIu64 "\n", row->counts[ROW_ALL], row->first);
    }
    markup(out, "</table>");
}

static void add_caveats(Buffer *out, const Certification *report)
{
    static const struct {
        const char *id, *title, *why;
    } CLAUSES[CAVEAT_COUNT] = {
        [CAVEAT_NOT_CHECKED] = {"not-checked", "7.1 Not checked", "What is lacking"},
        [CAVEAT_NOT_EXERCISED] = {"not-exercised", "7.2 Not exercised", "Why"},
        [CAVEAT_UNSEEN_RULE] = {"inferred", "7.3 Judged by a rule that was not read in its source",
                                "The rule is"},
        [CAVEAT_WAIVED] = {"waived", "7.4 Failed and waived", "Reason"},
        [CAVEAT_NOTE] = {"notes", "7.5 Differences that change no verdict", "Why"},
    };
    for (size_t caveat = 0; caveat < CAVEAT_COUNT; caveat++) {
        const Counters *rows = &report->caveats[caveat];
        markup(out, "<section id='%s'><h3>%s</h3>", CLAUSES[caveat].id, CLAUSES[caveat].title);
        if (rows->count)
            add_caveat_table(out, rows, CLAUSES[caveat].why);
        else
            markup(out, "<p>None.</p>");
        part_rows_left_out(out, rows);
        markup(out, "</section>\n");
    }
}

static void add_warnings(Buffer *out, const Run *run)
{
    markup(out, "<h3>7.8 Warnings</h3><ul id='warnings'>");
    size_t start = out->length;
    for (size_t i = 0; i < run->notice_count; i++)
        markup(out, "<li>%s", run->notices[i]);
    for (size_t i = 0; i < run->input_count; i++) {
        const InputSummary *input = run->inputs[i];
        if (input->error)
            markup(out, "<li>%s was not read: %s", input->path, input->error);
        for (size_t w = 0; w < input->warning_count; w++)
            markup(out, "<li>%s: %s", input->path, input->warnings[w]);
    }
    markup(out, out->length > start ? "</ul>\n" : "</ul><p>None.</p>\n");
}

static void add_hash(Buffer *out, const char *sha256)
{
    markup(out, "<td class='tight'><code>%s</code>\n", sha256 && *sha256 ? sha256 : "not recorded");
}

static void add_files(Buffer *out, const Run *run)
{
    markup(out, "<h2>Annex A: Inputs and rule files</h2><table class='files'><thead><tr><th>Input"
                "<th>SHA-256<tbody>");
    for (size_t i = 0; i < run->input_count; i++) {
        const InputSummary *input = run->inputs[i];
        markup(out, "<tr><td>%s<small>%s, ", input->path,
               input->format ? input->format : "not read");
        format_count(out, input->sip_messages, "SIP message");
        markup(out, "</small>");
        add_hash(out, input->sha256);
    }
    markup(out, "</table>\n");
    Counters files = {0};
    Buffer row = {0};
    markup(out, "<table class='files'><thead><tr><th>Rule file<th>SHA-256<tbody>");
    for (size_t s = 0; s < run->settings_count; s++) {
        const RunSettings *at = &run->settings[s];
        for (size_t i = 0; i < at->rule_file_count; i++) {
            buffer_truncate(&row, 0);
            markup(&row, "<tr><td>%s", at->rule_files[i].name);
            add_hash(&row, at->rule_files[i].sha256);
            const Counter *seen = rows_count(&files, buffer_slice(&row), 0, VERDICT_PASS);
            if (!seen || seen->counts[ROW_ALL] == 1)
                buffer_add(out, buffer_slice(&row));
        }
    }
    markup(out, "</table>\n");
    buffer_free(&row);
    counters_free(&files);
}

void certification_middle(Buffer *out, const Certification *report, const Run *run)
{
    markup(out, "</table>\n<h2>7 Observations</h2>\n");
    add_caveats(out, report);
    markup(out, "<h3>7.6 Waivers</h3>");
    if (run->waiver_count)
        part_waivers(out, run);
    else
        markup(out, "<p>None.</p>");
    markup(out, "<h3>7.7 Completeness of the rules, and readings of the tables</h3>%s",
           report->descriptions.count ? "" : "No procedure was run.");
    for (size_t i = 0; i < report->descriptions.count; i++)
        buffer_add(out, report->descriptions.rows[i]->key);
    part_rows_left_out(out, &report->descriptions);
    add_warnings(out, run);
    add_files(out, run);
    markup(out,
           "<h2 class='annex'>Annex B: Evidence</h2><p>Each step and field of each run. SS is "
           "the network. A line counts from the first line of its message or, in a text log, "
           "is the log's own. Outcomes are the tool's interpretation of the trace and findings "
           "lie outside the tables; neither changes a verdict.</p>\n");
}

void certification_back(Buffer *out, const Certification *report)
{
    markup(out, "<p id='end'>End of report %s</p>\n", report->campaign->fields[REPORT_ID]);
    markup_end(out, NO_SLICE);
}
