/* The anchors within a result, and the links to them. */
#include "report/html/links.h"

#include "report/html/markup.h"
#include "result/media.h"

bool entry_has_panel(const Entry *entry, const Rung *rung)
{
    return rung_is_own(rung) &&
           (entry->detail == DETAIL_FULL ||
            (entry->detail == DETAIL_FAULTS && (rung_has_fault(rung) || rung->ends_call)));
}

void entry_anchor(Buffer *out, const Entry *entry, const Rung *rung)
{
    markup(out, "r%" PRIu64, entry->number);
    if (!rung->step) {
        markup(out, "-message-%zu", (size_t)(rung->message - entry->result->messages) + 1);
        return;
    }
    markup(out, "-step-");
    for (const char *c = rung->step->id; *c; c++) {
        if (ascii_is_alphanumeric(*c))
            buffer_add_char(out, *c);
        else if (*c == '#')
            buffer_add_char(out, '.');
        else
            buffer_printf(out, "_%02x", (unsigned char)*c);
    }
}

const Rung *entry_rung_of_frame(const Entry *entry, uint64_t frame)
{
    const Rung *found = NULL;
    for (size_t i = 0; frame && i < entry->ladder.count; i++) {
        const Rung *rung = &entry->ladder.rungs[i];
        if (rung->frame == frame && found && rung->time != found->time)
            return NULL;
        if (rung->frame == frame && !found)
            found = rung;
    }
    return found;
}

/* A log's message is known by its first line, and a text may name any other. */
static const Rung *rung_with_line(const Entry *entry, uint64_t line)
{
    for (size_t i = 0; i < entry->ladder.count; i++) {
        const Rung *rung = &entry->ladder.rungs[i];
        for (size_t n = 0; rung->message && n < rung->message->log_line_count; n++)
            if (line && rung->message->log_lines[n].number == line)
                return entry_has_panel(entry, rung) ? rung : NULL;
    }
    return NULL;
}

static bool is_amid_media(const Entry *entry, uint64_t frame)
{
    const Result *result = entry->result;
    for (size_t i = 0; entry->detail != DETAIL_LINE && i < result->media_count; i++)
        if (result->media[i].first.frame < frame && frame < result->media[i].last.frame)
            return true;
    return false;
}

/* A frame leads to its rung, a line to its message, and a packet of a stream to the plots. */
static bool open_link(Buffer *out, const Entry *entry, uint64_t frame, bool with_line)
{
    const Rung *rung = entry_rung_of_frame(entry, frame);
    const Rung *opened = !rung                                       ? rung_with_line(entry, frame)
                         : with_line && entry_has_panel(entry, rung) ? rung
                                                                     : NULL;
    if (opened) {
        markup(out, "<a href='#");
        entry_anchor(out, entry, opened);
        markup(out, "'>");
    } else if (rung) {
        markup(out, "<a href='#r%" PRIu64 "-frame-%" PRIu64 "'>", entry->number, frame);
    } else if (is_amid_media(entry, frame)) {
        markup(out, "<a href='#r%" PRIu64 "-media'>", entry->number);
    } else {
        return false;
    }
    return true;
}

static Slice leading_digits(Slice text)
{
    size_t length = 0;
    while (length < text.length && ascii_is_digit(text.data[length]))
        length++;
    return slice_take(text, length);
}

/* Links `lead` bytes and the number after them, and returns the rest. */
static Slice add_number(Buffer *out, const Entry *entry, Slice text, size_t lead)
{
    Slice digits = leading_digits(slice_skip(text, lead));
    Slice rest = slice_skip(text, lead + digits.length);
    uint64_t frame = 0;
    bool linked = slice_to_u64(digits, &frame) &&
                  open_link(out, entry, frame, slice_starts(rest, SLICE(", line ")));
    buffer_add(out, slice_take(text, lead + digits.length));
    buffer_add_string(out, linked ? "</a>" : "");
    return rest;
}

/* What goes on after the first number of "frames 3, 5 and 9". */
static Slice add_more_numbers(Buffer *out, const Entry *entry, Slice text)
{
    static const char *const JOINS[] = {", ", " and ", " to ", "-"};
    for (size_t i = 0; i < COUNT_OF(JOINS);) {
        Slice join = slice_of(JOINS[i++]);
        if (!slice_starts(text, join) || !leading_digits(slice_skip(text, join.length)).length)
            continue;
        buffer_add(out, join);
        text = add_number(out, entry, slice_skip(text, join.length), 0);
        i = 0;
    }
    return text;
}

void link_frames(Buffer *out, size_t start, const Entry *entry)
{
    Slice noun = slice_of(frame_noun(entry->result));
    Slice text = slice_skip(buffer_slice(out), start);
    text.data = arena_string(entry->arena, text);
    buffer_truncate(out, start);
    for (Slice at; (at = slice_find_nocase(text, noun)).data;) {
        buffer_add(out, slice_take(text, text.length - at.length));
        bool several = slice_starts(slice_skip(at, noun.length), SLICE("s "));
        bool one = slice_starts(slice_skip(at, noun.length), SLICE(" "));
        bool in_word = at.data > text.data && ascii_is_letter(at.data[-1]);
        if (in_word || (!one && !several)) {
            buffer_add(out, slice_take(at, noun.length));
            text = slice_skip(at, noun.length);
            continue;
        }
        text = add_number(out, entry, at, noun.length + 1 + several);
        text = several ? add_more_numbers(out, entry, text) : text;
    }
    buffer_add(out, text);
}
