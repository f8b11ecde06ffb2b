/* Reads and writes a length of time. */
#include "rules/time_text.h"

#include <inttypes.h>

#include "base/wire.h"

#define YEAR (SECOND * 3600 * 24 * 366)

static const struct {
    const char *name;
    int64_t time;
} units[] = {{"", SECOND},         {"s", SECOND},      {"sec", SECOND},     {"ms", MILLISECOND},
             {"min", 60 * SECOND}, {"m", 60 * SECOND}, {"h", 3600 * SECOND}};

static Slice cut_digits(Slice *text)
{
    size_t count = 0;
    while (count < text->length && ascii_is_digit(text->data[count]))
        count++;
    Slice digits = slice_take(*text, count);
    *text = slice_skip(*text, count);
    return digits;
}

bool time_text_read(Slice text, int64_t *time)
{
    text = slice_trim(text);
    uint64_t whole = 0;
    if (!slice_to_u64(cut_digits(&text), &whole))
        return false;
    Slice fraction = NO_SLICE;
    if (slice_starts(text, SLICE("."))) {
        text = slice_skip(text, 1);
        fraction = cut_digits(&text);
    }
    size_t i = 0;
    while (i < COUNT_OF(units) && !slice_equal_nocase(slice_trim(text), slice_of(units[i].name)))
        i++;
    if (i == COUNT_OF(units) || whole >= (uint64_t)(YEAR / units[i].time))
        return false;
    int64_t unit = units[i].time;
    *time = (int64_t)whole * unit;
    for (size_t at = 0; at < fraction.length; at++) {
        unit /= 10;
        *time += (fraction.data[at] - '0') * unit;
    }
    return true;
}

const char *time_text(Arena *arena, int64_t time)
{
    int64_t milliseconds = ((time < 0 ? -time : time) + MILLISECOND / 2) / MILLISECOND;
    int64_t fraction = milliseconds % 1000;
    int digits = 3;
    for (; digits && fraction % 10 == 0; digits--)
        fraction /= 10;
    return arena_printf(arena, "%s%" PRId64 "%s%.*" PRId64 " s",
                        time < 0 && milliseconds ? "-" : "", milliseconds / 1000, digits ? "." : "",
                        digits, fraction);
}
