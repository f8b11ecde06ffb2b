/* Writes the caveats, waivers, rules, warnings and files of the certification report. */
#include "report/certification/observations.h"

#include "report/certification/clauses.h"
#include "report/certification/cover.h"
#include "report/format.h"
#include "report/html/markup.h"
#include "report/html/parts.h"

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

static void add_advice(Buffer *out, const Counters *undeclared)
{
    for (size_t i = 0; i < undeclared->count; i++)
        markup(out, i ? ", %s" : "<p>Not declared to the tool: %s", undeclared->rows[i]->key.data);
    if (undeclared->count)
        markup(out, ". To have the checks of a capability made, declare it with --set NAME=yes or "
                    "no, and judge the traces again.</p>");
}

static void add_caveats(Buffer *out, const Dossier *dossier)
{
    static const char *const CLAUSES[CAVEAT_COUNT][2] = {
        [CAVEAT_NOT_CHECKED] = {"not-checked", "What is lacking"},
        [CAVEAT_NOT_EXERCISED] = {"not-exercised", "Why"},
        [CAVEAT_UNSEEN_RULE] = {"inferred", "What it rests on"},
        [CAVEAT_WAIVED] = {"waived", "Reason"},
        [CAVEAT_NOTE] = {"notes", "Why"},
    };
    for (size_t caveat = 0; caveat < CAVEAT_COUNT; caveat++) {
        const Counters *rows = &dossier->caveats[caveat];
        markup(out, "<section id='%s'>", CLAUSES[caveat][0]);
        clauses_add_heading(out, (Clause)(CLAUSE_FIRST_CAVEAT + caveat));
        if (caveat == CAVEAT_NOT_CHECKED)
            add_advice(out, &dossier->undeclared);
        if (rows->count)
            add_caveat_table(out, rows, CLAUSES[caveat][1]);
        else
            markup(out, "<p>None.</p>");
        part_rows_left_out(out, rows);
        markup(out, "</section>\n");
    }
}

static void add_input_warnings(Buffer *out, const InputSummary *input)
{
    bool told = !input->incomplete;
    if (input->error)
        markup(out, "<li>%s was not read: %s", input->path, input->error);
    for (size_t i = 0; i < input->warning_count; i++) {
        markup(out, "<li>%s: %s", input->path, input->warnings[i]);
        told = told || strcmp(input->warnings[i], input->incomplete) == 0;
    }
    if (!told)
        markup(out, "<li>%s: %s", input->path, input->incomplete);
}

static void add_warnings(Buffer *out, const Dossier *dossier, const Run *run)
{
    clauses_add_heading(out, CLAUSE_WARNINGS);
    markup(out, "<ul id='warnings'>");
    size_t start = out->length;
    Buffer early = {0};
    cover_describe_early_date(&early, dossier);
    if (early.length)
        markup(out, "<li>%s", early.data);
    buffer_free(&early);
    for (size_t i = 0; i < run->notice_count; i++)
        markup(out, "<li>%s", run->notices[i]);
    for (size_t i = 0; i < run->input_count; i++)
        add_input_warnings(out, run->inputs[i]);
    markup(out, out->length > start ? "</ul>\n" : "</ul><p>None.</p>\n");
}

static void add_hash(Buffer *out, const char *sha256)
{
    markup(out, "<td class='tight'><code>%s</code>\n", sha256 && *sha256 ? sha256 : "not recorded");
}

static void add_files(Buffer *out, const Run *run)
{
    clauses_add_heading(out, CLAUSE_FILES);
    markup(out, "<table class='files'><thead><tr><th>Input"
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

void observations_write(Buffer *out, const Dossier *dossier, const Run *run)
{
    clauses_add_heading(out, CLAUSE_OBSERVATIONS);
    add_caveats(out, dossier);
    clauses_add_heading(out, CLAUSE_WAIVERS);
    if (run->waiver_count)
        part_waivers(out, run);
    else
        markup(out, "<p>None.</p>");
    clauses_add_heading(out, CLAUSE_RULES);
    markup(out, "%s", dossier->descriptions.count ? "" : "No procedure was run.");
    for (size_t i = 0; i < dossier->descriptions.count; i++)
        buffer_add(out, dossier->descriptions.rows[i]->key);
    part_rows_left_out(out, &dossier->descriptions);
    add_warnings(out, dossier, run);
    add_files(out, run);
}
