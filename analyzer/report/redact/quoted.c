/* Holds a quoted value against the message that it comes from. */
#include "report/redact/quoted.h"

#include "report/redact/header.h"
#include "report/redact/parameter.h"

enum { LONGEST_COUNT = 2 };

/* All of the text for line 0. */
static Slice line_of(Slice text, uint32_t number)
{
    Slice line = text;
    for (; number && text.data; number--)
        line = slice_next_line(&text);
    return line;
}

static bool holds(Slice text, Slice part)
{
    return text.length && slice_find(text, part).data;
}

bool line_is_hidden(QuotedMessage message, uint32_t line)
{
    Slice text = line_of(message.redacted, line);
    if (holds(text, SLICE(WITHHELD)))
        return true;
    slice_cut(&text, ':');
    return line && slice_starts(slice_trim(text), SLICE("text-"));
}

/* The last word of a field names the parameter or the part of a URI. */
static IdentifierKind kind_of_field(const char *field)
{
    Slice last = NO_SLICE;
    for (Slice rest = slice_of(field), word; (word = slice_next_word(&rest)).length;)
        last = word;
    return parameter_kind(last);
}

/* A body may have been inflated or converted, so a value of it need not stand in the text. */
static bool is_from_withheld(const Check *check, QuotedMessage message, Slice value)
{
    Slice line = line_of(message.redacted, check->line);
    return holds(line, SLICE(WITHHELD)) &&
           (check->line || (value.length > LONGEST_COUNT && !holds(message.redacted, value)));
}

/* Whether scrubbing the value alone has left what its place took away. */
static bool shows_more(const Check *check, QuotedMessage message, Slice value, Slice scrubbed)
{
    if (holds(line_of(message.original, check->line), value))
        return !holds(line_of(message.redacted, check->line), scrubbed);
    return holds(message.original, value) && !holds(message.redacted, scrubbed);
}

static void learn_quoted(Scrubber *scrubber, const Check *check, IdentifierKind kind, Slice value)
{
    /* Checks that pass or are not made are absent from some runs, and no sentence quotes them. */
    if (check->verdict == VERDICT_FAIL || check->verdict == VERDICT_INCONCLUSIVE)
        scrubber->overflow |=
            !known_add(&scrubber->known, kind, slice_unquote(slice_next_line(&value)));
}

static void scrub_quoted(Scrubber *scrubber, const Check *check, QuotedMessage message, Slice value,
                         Buffer *out)
{
    const char *field = check->requirement->field;
    IdentifierKind kind = kind_of_field(field);
    if (is_sequence_number(slice_of(field), value)) {
        buffer_add(out, value);
    } else if (is_from_withheld(check, message, value) || holds(value, SLICE("</"))) {
        learn_quoted(scrubber, check, IDENTIFIER_UNKNOWN, value);
        buffer_add(out, SLICE(WITHHELD));
    } else if (slice_equal_nocase(slice_of(field), SLICE("Call-ID"))) {
        scrub_call_id(scrubber, value, out);
    } else if (slice_equal(value, scrubber->device)) {
        scrub_device(scrubber, value, out);
    } else if (slice_equal(value, line_of(message.original, check->line))) {
        buffer_add(out, line_of(message.redacted, check->line));
    } else {
        scrub_text(scrubber, value, out);
        bool bare =
            token_at(value, 0).length == value.length || slice_equal(value, buffer_slice(out));
        if (shows_more(check, message, value, buffer_slice(out)) ||
            (bare && kind != IDENTIFIER_UNKNOWN)) {
            learn_quoted(scrubber, check, kind, value);
            buffer_truncate(out, 0);
            scrub_through(scrubber, &value, slice_unquote(value), kind, out);
            buffer_add(out, value);
        }
    }
}

static Slice scrubbed(Scrubber *scrubber, const Check *check, QuotedMessage message, Slice value,
                      Arena *arena)
{
    if (!value.length)
        return value;
    Buffer text = {0};
    scrub_quoted(scrubber, check, message, value, &text);
    value = (Slice){arena_string(arena, buffer_slice(&text)), text.length};
    buffer_free(&text);
    return value;
}

void scrub_check(Scrubber *scrubber, Check *check, QuotedMessage message, Arena *arena)
{
    bool alike = check->wanted.length && slice_equal(check->found, check->wanted);
    bool hidden = check->line && line_is_hidden(message, check->line);
    check->found = scrubbed(scrubber, check, message, check->found, arena);
    /* It comes from the same place of another message. */
    if (alike)
        check->wanted = check->found;
    else if (hidden && check->wanted.length)
        check->wanted = SLICE(WITHHELD);
    else
        check->wanted = scrubbed(scrubber, check, (QuotedMessage){0}, check->wanted, arena);
}
