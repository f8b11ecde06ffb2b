/* A campaign file, through to the report that prints it. */
#include <stdlib.h>

#include "base/text_file.h"
#include "report/certification/certification.h"
#include "report/certification/device.h"

static CampaignRules rules_once(void)
{
    static CampaignRules rules;
    Error error;
    if (!rules.built_in)
        rules.built_in = rule_set_load_with_tests(NULL, 0, &error);
    if (!rules.built_in)
        abort();
    return rules;
}

/* The page has no script unless the file got one in. */
static void write_report(Writer *writer, const Run *run)
{
    char *text = NULL;
    size_t length = 0;
    FILE *out = open_memstream(&text, &length);
    Error error;
    if (!out || !writer->finish(writer, run, out, &error) || fclose(out) != 0 ||
        memmem(text, length, "<script", strlen("<script")))
        abort();
    free(text);
}

static void certify(const Campaign *campaign)
{
    /* Any field of the file serves as a User-Agent. */
    device_match(campaign, slice_of(campaign->fields[REPORT_COMMENTS]));
    Writer *writer = certification_writer_new(campaign, rules_once(), "2026-03-02");
    Run run = {0};
    Buffer warning = {0};
    Error error;
    if (certification_conclude(writer, &run, &warning, &error)) {
        /* Nothing was run, so nothing may pass. */
        if (run.exit_status == EXIT_PASS)
            abort();
        write_report(writer, &run);
    }
    buffer_free(&warning);
    writer->free(writer);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    Buffer text = {0};
    Error error;
    if (text_decode("campaign", (Slice){(const char *)data, size}, &text, &error)) {
        Campaign *campaign = campaign_parse("campaign", buffer_slice(&text), &error);
        if (campaign)
            certify(campaign);
        campaign_free(campaign);
    }
    buffer_free(&text);
    return 0;
}
