/* Times, counts and places, as every report writes them. */
#include "report/format.h"

#include <time.h>

static void add_padded(Buffer *out, uint64_t number, unsigned digits)
{
    char *text = buffer_reserve(out, digits);
    for (unsigned i = digits; i--; number /= 10)
        text[i] = (char)('0' + number % 10);
    buffer_commit(out, digits);
}

static uint64_t add_sign(Buffer *out, int64_t number)
{
    if (number < 0)
        buffer_add_char(out, '-');
    return number < 0 ? -(uint64_t)number : (uint64_t)number;
}

void format_seconds(Buffer *out, int64_t nanoseconds, unsigned decimals)
{
    uint64_t scale = 1;
    for (unsigned i = 0; i < decimals; i++)
        scale *= 10;
    uint64_t unit = (uint64_t)SECOND / scale;
    uint64_t units = (add_sign(out, nanoseconds) + unit / 2) / unit;
    buffer_add_number(out, units / scale);
    if (decimals) {
        buffer_add_char(out, '.');
        add_padded(out, units % scale, decimals);
    }
}

void format_duration(Buffer *out, int64_t nanoseconds)
{
    uint64_t milliseconds = (add_sign(out, nanoseconds) + MILLISECOND / 2) / MILLISECOND;
    uint64_t seconds = (milliseconds + 500) / 1000;
    if (milliseconds < 1000) {
        buffer_add_number(out, milliseconds);
        buffer_add(out, SLICE(" ms"));
        return;
    }
    if (seconds < 120) {
        format_seconds(out, (int64_t)milliseconds * MILLISECOND, 1);
    } else {
        buffer_add_number(out, seconds / 60);
        buffer_add(out, SLICE(" min "));
        buffer_add_number(out, seconds % 60);
    }
    buffer_add(out, SLICE(" s"));
}

static void add_part(Buffer *out, int number, unsigned digits, char separator)
{
    add_padded(out, (uint64_t)number, digits);
    buffer_add_char(out, separator);
}

void format_time(Buffer *out, int64_t time, bool undated)
{
    time_t seconds = (time_t)(time / SECOND);
    struct tm parts;
    if (time < 0 || !gmtime_r(&seconds, &parts))
        return;
    if (!undated) {
        add_part(out, parts.tm_year + 1900, 4, '-');
        add_part(out, parts.tm_mon + 1, 2, '-');
        add_part(out, parts.tm_mday, 2, 'T');
    }
    add_part(out, parts.tm_hour, 2, ':');
    add_part(out, parts.tm_min, 2, ':');
    add_part(out, parts.tm_sec, 2, '.');
    add_padded(out, (uint64_t)(time % SECOND / MILLISECOND), 3);
    if (!undated)
        buffer_add_char(out, 'Z');
}

void format_count(Buffer *out, uint64_t count, const char *noun)
{
    buffer_add_number(out, count);
    buffer_add_char(out, ' ');
    buffer_add_string(out, noun);
    if (count != 1)
        buffer_add_char(out, 's');
}

void format_timings(Buffer *out, const Outcome *outcome)
{
    static const char *const LABELS[] = {"ringing after ", "answered after ", "lasted "};
    const int64_t times[] = {outcome->to_ringing, outcome->to_answer, outcome->duration};
    size_t start = out->length;
    for (size_t i = 0; i < COUNT_OF(times); i++) {
        if (times[i] == TIME_UNKNOWN)
            continue;
        if (out->length > start)
            buffer_add(out, SLICE(", "));
        buffer_add_string(out, LABELS[i]);
        format_duration(out, times[i]);
    }
}

void format_place(Buffer *out, const ResultMessage *message, uint32_t line)
{
    if (message->log_lines) {
        bool known = line && line <= message->log_line_count && message->log_lines[line - 1].number;
        buffer_add(out, SLICE("line "));
        buffer_add_number(out, known ? message->log_lines[line - 1].number : message->frame);
        return;
    }
    buffer_add(out, SLICE("frame "));
    buffer_add_number(out, message->frame);
    if (line) {
        buffer_add(out, SLICE(", line "));
        buffer_add_number(out, line);
    }
}

void format_frame(Buffer *out, const Result *result, uint64_t frame)
{
    bool in_log = result->message_count && result->messages[0].log_lines;
    buffer_add_string(out, in_log ? "line " : "frame ");
    buffer_add_number(out, frame);
}

bool date_is_valid(Slice text)
{
    static const uint64_t DAYS[] = {31, 29, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31};
    uint64_t year = 0;
    uint64_t month = 0;
    uint64_t day = 0;
    if (text.length != 10 || text.data[4] != '-' || text.data[7] != '-' ||
        !slice_to_u64(slice_cut(&text, '-'), &year) ||
        !slice_to_u64(slice_cut(&text, '-'), &month) || !slice_to_u64(text, &day))
        return false;
    bool leap = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
    return month >= 1 && month <= 12 && day >= 1 && day <= DAYS[month - 1] &&
           (leap || month != 2 || day != 29);
}

const ResultMessage *result_message(const Result *result, int index)
{
    return index >= 0 && (size_t)index < result->message_count ? &result->messages[index] : NULL;
}

Slice message_line(const ResultMessage *message, uint32_t line)
{
    Slice rest = message->text;
    for (; line > 1 && rest.length; line--)
        slice_cut(&rest, '\n');
    return line == 1 && rest.length ? slice_next_line(&rest) : NO_SLICE;
}
