/* A campaign file, through to the report that prints it. */
#include <stdlib.h>

#include "base/text_file.h"
#include "report/html/campaign.h"

static void write_report(const Campaign *campaign)
{
    char *text = NULL;
    size_t length = 0;
    FILE *out = open_memstream(&text, &length);
    Writer *writer = certification_writer_new(campaign, "2026-03-02");
    Run run = {0};
    Error error;
    /* Nothing was run, so nothing may pass; and the page has no script unless the file got one in.
     */
    if (!out || certification_exit_status(writer, &run) == EXIT_PASS ||
        !writer->finish(writer, &run, out, &error) || fclose(out) != 0 ||
        slice_find_nocase((Slice){text, length}, SLICE("<script")).data)
        abort();
    writer->free(writer);
    free(text);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    Buffer text = {0};
    Error error;
    if (text_decode("campaign", (Slice){(const char *)data, size}, &text, &error)) {
        Campaign *campaign = campaign_parse("campaign", buffer_slice(&text), &error);
        if (campaign)
            write_report(campaign);
        campaign_free(campaign);
    }
    buffer_free(&text);
    return 0;
}
