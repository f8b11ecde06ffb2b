/* Makes cut messages of the one-line summaries in a log. */
#include "input/log/summary.h"

#include <inttypes.h>

#include "input/log/syntax.h"

static Regex cseq_note = REGEX("\\s*+\\[CSeq: " COUNT " " SOURCE_PORT "\\]");

void summary_warn(InputSummary *input, uint32_t line)
{
    input_warn(
        input, line,
        "the log has only a summary of this SIP message, without its headers; for a verdict, "
        "record whole messages: a pcap, the modem's log, or this tool's most detailed output");
}

static bool is_one_word_of(Slice word, const char *words)
{
    for (Slice rest = slice_of(words); rest.length;)
        if (slice_equal(slice_next_word(&rest), word))
            return true;
    return false;
}

/* Calls are taken to follow one another: an INVITE starts one when the last has ended. */
static void follow_calls(Summaries *summaries, Slice start, Slice method)
{
    bool invite = slice_equal(method, SLICE("INVITE"));
    int status = slice_starts(start, SLICE("SIP/2.0 ")) ? char_at(start, 8) : 0;
    if (summaries->calls == 0 || (invite && !status && summaries->call_ended)) {
        summaries->calls++;
        summaries->call_ended = false;
        summaries->answered = false;
    }
    summaries->answered |= invite && status == '2';
    summaries->call_ended |=
        slice_equal(method, SLICE("BYE")) || (invite && status > '2' && !summaries->answered);
}

bool summary_message(Summaries *summaries, const Draft *draft, WireMessage *message)
{
    Line line = line_list_get(&draft->lines, 0);
    Slice start = start_line_only(line.text);
    RegexMatch match;
    if (!regex_match(&cseq_note, slice_skip(line.text, start.length), &match))
        return false;
    Slice method = match.source_port;
    Buffer *text = &summaries->text;
    buffer_truncate(text, 0);
    buffer_add(text, start);
    if (is_one_word_of(method, "INVITE ACK PRACK UPDATE CANCEL BYE INFO")) {
        follow_calls(summaries, start, method);
        buffer_printf(text, "\r\nCall-ID: summary-call-%" PRIu32, summaries->calls);
    } else {
        buffer_printf(text, "\r\nCall-ID: summary-%.*s", SLICE_ARGS(method));
    }
    buffer_printf(text, "@log.invalid\r\nCSeq: %.*s %.*s\r\n\r\n", SLICE_ARGS(match.count),
                  SLICE_ARGS(method));
    for (size_t i = 0; i < COUNT_OF(summaries->lines); i++)
        summaries->lines[i] = (LogLine){.number = line.number};
    /* Retail builds hide the URI in many ways. */
    if (!slice_starts(start, SLICE("SIP/2.0 "))) {
        summaries->lines[0].flags = LOG_LINE_MASKED;
        message->flags |= WIRE_MASKED;
    }
    message->text = buffer_slice(text);
    message->log_lines = summaries->lines;
    message->log_line_count = COUNT_OF(summaries->lines);
    message->flags |= WIRE_CUT | WIRE_LINES_MISSING;
    return true;
}
