/* A value is worse if it is a number further from what is expected, or of a shape that the baseline
 * has not seen. A shape is the value without the parts that differ from call to call. */
#include "report/gate/values.h"

#include <stdlib.h>

#include "report/escape.h"
#include "report/gate/regressions.h"
#include "report/limits.h"

enum { EXAMPLE_LENGTH = 60, TOKEN_LENGTH = 4, NUMBER_SIZE = 24 };

/* Measured times differ a little from run to run. */
static const double TIME_SLACK = 1.1;

static bool is_alphanumeric(char c)
{
    return ascii_is_letter(c) || ascii_is_digit(c);
}

static Slice next_word(Slice *rest)
{
    static const char BETWEEN[] = " \t\r\n,;=<>()\"";
    while (rest->length && strchr(BETWEEN, rest->data[0]))
        *rest = slice_skip(*rest, 1);
    size_t length = 0;
    while (length < rest->length && !strchr(BETWEEN, rest->data[length]))
        length++;
    Slice word = slice_take(*rest, length);
    *rest = slice_skip(*rest, length);
    return word;
}

typedef struct {
    double value; /* a time in seconds */
    bool is_time;
} Number;

/* Takes the unit of a time from `rest`. */
static bool read_number(Slice word, Slice *rest, Number *number)
{
    char text[NUMBER_SIZE] = "";
    if (word.length >= sizeof(text) || !ascii_is_digit(word.data[0]))
        return false;
    memcpy(text, word.data, word.length);
    char *end = NULL;
    number->value = strtod(text, &end);
    if (*end || text[strspn(text, "0123456789.")])
        return false;
    Slice after = *rest;
    Slice unit = next_word(&after);
    bool short_time = slice_equal(unit, SLICE("ms"));
    number->is_time = short_time || slice_equal(unit, SLICE("s"));
    number->value /= short_time ? 1000 : 1;
    *rest = number->is_time ? after : *rest;
    return true;
}

/* How many numbers the text has, and the last. */
static size_t count_numbers(Slice text, Number *last)
{
    size_t count = 0;
    Number number;
    for (Slice word; (word = next_word(&text)).length;) {
        if (read_number(word, &text, &number)) {
            *last = number;
            count++;
        }
    }
    return count;
}

/* A value that fails lies outside its range, so the nearest bound is the one that it breaks. It is
 * negative if the check is not of a number. */
static double distance_of(const Check *check, Number *found)
{
    double least = -1;
    if (check->wanted.data || count_numbers(check->found, found) != 1)
        return least;
    Slice rest = slice_of(check->requirement->expected);
    Number bound;
    for (Slice word; (word = next_word(&rest)).length;) {
        if (!read_number(word, &rest, &bound))
            continue;
        double distance =
            found->value > bound.value ? found->value - bound.value : bound.value - found->value;
        least = least < 0 || distance < least ? distance : least;
    }
    return least;
}

/* An address, an identity, a port, a tag or the like. */
static bool varies(Slice word, Slice before)
{
    size_t run = 0;
    size_t marks = 0;
    bool has_digit = false;
    for (size_t i = 0; i < word.length; i++) {
        char c = word.data[i];
        run = is_alphanumeric(c) ? run + 1 : 0;
        has_digit = run && (has_digit || ascii_is_digit(c));
        marks += c == '.' || c == ':';
        if (c == '@' || (has_digit && run >= TOKEN_LENGTH))
            return true;
    }
    return (marks >= 3 && !slice_starts(word, SLICE("urn:"))) ||
           slice_equal_nocase(before, SLICE("tag")) || slice_equal_nocase(before, SLICE("branch"));
}

static void add_shape(Buffer *out, Slice value, bool is_number)
{
    Number number;
    for (Slice word, before = NO_SLICE; (word = next_word(&value)).length; before = word) {
        if ((read_number(word, &value, &number) && (is_number || number.is_time)) ||
            varies(word, before))
            word = SLICE("#");
        for (size_t i = 0; i < word.length; i++)
            buffer_add_char(out, ascii_lower(word.data[i]));
        buffer_add_char(out, ' ');
    }
}

/* A value that must equal another message's is as wrong as any other, if it is there. */
static Slice shape_key(Values *values, size_t index, const Check *check, bool is_number)
{
    buffer_truncate(&values->key, 0);
    if (check->wanted.data)
        buffer_add_string(&values->key, check->found.data ? "#" : "");
    else
        add_shape(&values->key, check->found, is_number);
    const uint64_t key[] = {index, table_hash(buffer_slice(&values->key))};
    buffer_truncate(&values->key, 0);
    buffer_add(&values->key, KEY_OF(key));
    return buffer_slice(&values->key);
}

static const char *example_of(Values *values, const Check *check)
{
    buffer_truncate(&values->key, 0);
    add_shortened(&values->key, check->found.length ? check->found : SLICE("nothing"),
                  EXAMPLE_LENGTH);
    return arena_string(&values->shapes.arena, buffer_slice(&values->key));
}

void values_add_old(Values *values, FieldValues *field, size_t index, const Check *check)
{
    Number found;
    double distance = distance_of(check, &found);
    field->expected = table_hash(slice_of(check->requirement->expected));
    counters_get(&values->shapes, shape_key(values, index, check, distance >= 0),
                 BASELINE_FIELD_LIMIT);
    if (!field->before || distance > field->farthest[BEFORE])
        field->before = example_of(values, check);
    if (distance > field->farthest[BEFORE])
        field->farthest[BEFORE] = distance;
}

void values_add_new(Values *values, FieldValues *field, size_t index, const Check *check)
{
    if (field->expected != table_hash(slice_of(check->requirement->expected)))
        return;
    Number found = {0};
    double distance = distance_of(check, &found);
    bool seen = values->shapes.left_out ||
                counters_find(&values->shapes, shape_key(values, index, check, distance >= 0));
    bool further = seen && distance > field->farthest[NOW] &&
                   distance > field->farthest[BEFORE] * (found.is_time ? TIME_SLACK : 1);
    if (further)
        field->farthest[NOW] = distance;
    if (further || (!seen && !field->worse)) {
        field->worse = example_of(values, check);
        field->worse_in_words = !further && check->found.data && distance < 0;
    }
}

void values_free(Values *values)
{
    counters_free(&values->shapes);
    buffer_free(&values->key);
}
