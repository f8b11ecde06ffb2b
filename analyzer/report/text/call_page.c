/* What the terminal says of how a call went. */
#include "report/text/call_page.h"

#include "report/describe.h"
#include "report/describe_call.h"
#include "report/describe_media.h"
#include "report/escape.h"
#include "report/format.h"
#include "report/text/timeline.h"
#include "result/evidence.h"

enum { IDENTITY_WIDTH = 100 };

Style page_health_style(Health health)
{
    static const Style STYLES[] = {[HEALTH_UNKNOWN] = STYLE_DOUBT,
                                   [HEALTH_OK] = STYLE_GOOD,
                                   [HEALTH_IMPAIRED] = STYLE_BAD,
                                   [HEALTH_NOT_CONNECTED] = STYLE_BOLD,
                                   [HEALTH_FAILED] = STYLE_BAD};
    return STYLES[health];
}

void page_call_heading(Page *page, const Result *result)
{
    describe_clock(&page->phrase, result);
    buffer_add_string(&page->phrase, page->phrase.length ? "  " : "");
    describe_parties(&page->phrase, result, " -> ");
    buffer_add(&page->phrase, SLICE("  "));
    describe_service(&page->phrase, result);
    page_phrase(page, STYLE_PLAIN);
    buffer_add(&page->phrase, SLICE("  "));
    describe_start(&page->phrase, result);
    page_phrase(page, STYLE_DIM);
}

void page_call_outcome(Page *page, size_t indent, const Result *result)
{
    /* A test case often breaks its call on purpose, so that is nobody's fault. */
    if (result->kind == KIND_TEST) {
        buffer_add(&page->phrase, first_sentence(result->outcome.text));
        page_paragraph(page, indent, "outcome");
        return;
    }
    if (result->verdict_leads && result->outcome.health != HEALTH_UNKNOWN)
        buffer_printf(&page->phrase, "%s: ", describe_health(result->outcome.health));
    buffer_add_string(&page->phrase, result->outcome.text);
    if (result->outcome.to_ringing != TIME_UNKNOWN && !health_is_bad(result->outcome.health)) {
        buffer_add(&page->phrase, SLICE(" It rang after "));
        format_duration(&page->phrase, result->outcome.to_ringing);
        buffer_add_char(&page->phrase, '.');
    }
    page_paragraph(page, indent, result->verdict_leads ? "outcome" : "");
    if (result->outcome.health == HEALTH_FAILED)
        page_timeline(page, indent, result);
    describe_blame(&page->phrase, result);
    page_paragraph(page, indent, "fault");
    buffer_add_string(&page->phrase, evidence_summary(result));
    page_paragraph(page, indent, "bearer");
    for (size_t i = 0; i + 1 < result->media_count; i += 2) {
        const char *kind = result->media[i].kind;
        describe_media(&page->phrase, &result->media[i], &result->media[i + 1]);
        page_paragraph(page, indent, strlen(kind) <= strlen("message") && *kind ? kind : "media");
    }
}

void page_call_identity(Page *page, size_t indent, const Result *result)
{
    Buffer *phrase = &page->phrase;
    if (result->ue && strcmp(result->ue, "unknown") != 0)
        buffer_printf(phrase, "%s%s", result->ue, result->device.length ? ", " : "");
    add_shortened(phrase, result->device, IDENTITY_WIDTH);
    bool of_phone = phrase->length;
    buffer_add_string(phrase, of_phone ? "; Call-ID " : "");
    page_quote(page, result->call_id);
    page_paragraph(page, indent, !of_phone ? "Call-ID" : result->ue ? "phone" : "caller");
}
