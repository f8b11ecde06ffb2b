/* The few moments of a failed call that show how it came to fail. */
#include "report/text/timeline.h"

#include "report/escape.h"
#include "report/format.h"
#include "report/ladder/ladder.h"
#include "result/evidence.h"

enum { MOMENT_LIMIT = 8, TIME_COLUMNS = 8, WIDEST_TEXT = 100 };

typedef struct {
    int64_t time;
    const ResultMessage *message; /* or else */
    const Evidence *evidence;
    uint64_t frame;
} Moment;

typedef struct {
    Moment items[MOMENT_LIMIT];
    size_t count;
} Moments;

/* In order of time. When they are too many, the first and the last ones stay. */
static void add_moment(Moments *moments, Moment moment)
{
    Moment *items = moments->items;
    if (moments->count == MOMENT_LIMIT)
        memmove(items + 1, items + 2, (--moments->count - 1) * sizeof(Moment));
    size_t at = moments->count++;
    for (; at && moment.evidence && items[at - 1].time > moment.time; at--)
        items[at] = items[at - 1];
    items[at] = moment;
}

static void add_messages(Moments *moments, const Result *result)
{
    unsigned last_status = 0;
    bool accepted = false;
    for (size_t i = 0; i < result->message_count; i++) {
        const ResultMessage *message = &result->messages[i];
        bool of_first = slice_equal(message->method, result->messages[0].method) && !accepted;
        bool ends = !message->status && (slice_equal(message->method, SLICE("BYE")) ||
                                         slice_equal(message->method, SLICE("CANCEL")));
        bool is_news = of_first && (!message->status || message->status != last_status);
        if (of_first) {
            last_status = message->status;
            accepted = message->status / 100 == 2;
        }
        if ((is_news && message->status != 100) || ends || message->status >= 300 ||
            message->frame == result->outcome.frame)
            add_moment(moments, (Moment){message->time, message, .frame = message->frame});
    }
}

static void describe_moment(Buffer *out, const Result *result, const Moment *moment)
{
    const ResultMessage *message = moment->message;
    if (!message) {
        add_shortened(out, slice_of(moment->evidence->text), WIDEST_TEXT);
        return;
    }
    static const char *const SENDERS[][2] = {
        {"network", "phone"}, {"called side", "caller"}, {"server", "client"}};
    size_t words = result->ue ? 0 : result->kind == KIND_CALL ? 1 : 2;
    rung_label(out, &(Rung){.message = message});
    buffer_printf(out, ", from the %s", SENDERS[words][message->sender == PARTY_UE]);
    if (message->repeats)
        buffer_printf(out, ", %zu times", (size_t)message->repeats + 1);
}

static void write_moment(Page *page, const Result *result, const Moment *moment, size_t columns)
{
    int64_t start = result->messages[0].time;
    if (moment->time != TIME_UNKNOWN && start != TIME_UNKNOWN)
        format_seconds(&page->phrase, moment->time - start, 2);
    buffer_printf(page->out, "%*s  ", TIME_COLUMNS, buffer_slice(&page->phrase).data);
    buffer_truncate(&page->phrase, 0);
    describe_moment(&page->phrase, result, moment);
    page_cell(page, moment->frame == result->outcome.frame ? STYLE_BOLD : STYLE_PLAIN,
              buffer_slice(&page->phrase), columns);
    buffer_truncate(&page->phrase, 0);
    format_frame(&page->phrase, result, moment->frame);
    page_line(page, 2, STYLE_DIM);
}

void page_timeline(Page *page, size_t indent, const Result *result)
{
    Moments moments = {0};
    add_messages(&moments, result);
    for (size_t i = 0; moments.count && i < result->evidence_count; i++) {
        const Evidence *evidence = &result->evidence[i];
        if (evidence->failed || evidence->summary || evidence->frame == result->outcome.frame)
            add_moment(&moments, (Moment){evidence->time, NULL, evidence, evidence->frame});
    }
    size_t columns = 0;
    for (size_t i = 0; i < moments.count; i++) {
        describe_moment(&page->phrase, result, &moments.items[i]);
        size_t width = utf8_count(buffer_slice(&page->phrase));
        columns = width > columns ? width : columns;
        buffer_truncate(&page->phrase, 0);
    }
    for (size_t i = 0; i < moments.count; i++) {
        page_blanks(page, indent);
        write_moment(page, result, &moments.items[i], columns);
    }
}
