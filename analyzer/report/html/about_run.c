/* The end of the HTML report: the procedures, inputs, waivers and settings. */
#include "report/html/about_run.h"

#include "report/html/markup.h"
#include "report/html/parts.h"

static void add_procedures(Buffer *out, const Totals *totals)
{
    markup(out, "<details class='card' id='procedures'><summary>Procedures and their rules"
                "</summary><div class='scroll'><table><thead><tr><th>Procedure<th class='count'>"
                "Failed<th class='count'>Inconclusive<th class='count'>Passed<tbody>");
    for (size_t i = 0; i < totals->procedures.count; i++) {
        const Counter *row = totals->procedures.rows[i];
        markup(out,
               "<tr><td><b>%.*s</b> %s<td class='count'>%" PRIu64 "<td class='count'>%" PRIu64
               "<td class='count'>%" PRIu64,
               SLICE_ARGS(row->key), row->label, row->counts[ROW_FAILED],
               row->counts[ROW_INCONCLUSIVE], row->counts[ROW_PASSED]);
    }
    markup(out, "</table></div>");
    part_rows_left_out(out, &totals->procedures);
    for (size_t i = 0; i < totals->descriptions.count; i++)
        buffer_add(out, totals->descriptions.rows[i]->key);
    markup(out, "</details>\n");
}

static void add_input(Buffer *out, const InputSummary *input)
{
    markup(out, "<tr><td>%s", input->path);
    if (input->error)
        markup(out, "<small><b>Could not be read:</b> %s</small>", input->error);
    for (size_t i = 0; i < input->warning_count; i++)
        markup(out, "<small><b>%s:</b> %s</small>", input->passed_over ? "Note" : "Warning",
               input->warnings[i]);
    for (size_t i = 0; i < input->note_count; i++)
        markup(out, "<small><b>Note:</b> %s</small>", input->notes[i]);
    markup(out, "<td>%s<td class='count'>", input->format);
    if (!input->is_log)
        markup(out, "%" PRIu64, input->packets);
    markup(out, "<td class='count'>%" PRIu64, input->sip_messages);
}

static void add_inputs(Buffer *out, const Run *run)
{
    markup(out, "<details class='card'><summary>Inputs</summary><div class='scroll' id='inputs'>"
                "<table><thead><tr><th>File<th>Format<th class='count'>Packets<th class='count'>"
                "SIP messages<tbody>");
    size_t shown = 0;
    for (size_t i = 0; i < run->input_count && shown < 2 * (size_t)HTML_INPUTS; i++) {
        if (i < HTML_INPUTS || run->inputs[i]->error || run->inputs[i]->warning_count) {
            add_input(out, run->inputs[i]);
            shown++;
        }
    }
    markup(out, "</table></div>");
    if (shown < run->input_count)
        markup(out, "<p class='omitted'>%zu more inputs are left out; the JSON report has all.</p>",
               run->input_count - shown);
    markup(out, "</details>\n");
}

void about_run_write(Buffer *out, const Run *run, const Totals *totals)
{
    markup(out, "<section id='run'><h2>About this run</h2>\n");
    if (totals->procedures.count)
        add_procedures(out, totals);
    add_inputs(out, run);
    if (run->waiver_count) {
        markup(out, "<details class='card' id='waivers'><summary>Waivers</summary>"
                    "<div class='scroll'>");
        part_waivers(out, run);
        markup(out, "</div></details>\n");
    }
    markup(out, "<details class='card' id='settings'><summary>Settings</summary>");
    for (size_t i = 0; i < run->settings_count; i++) {
        markup(out, "<dl>");
        part_settings(out, &run->settings[i]);
        markup(out, "</dl>");
    }
    markup(out, "</details></section>\n");
}
