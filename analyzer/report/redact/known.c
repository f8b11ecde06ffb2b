/* Keeps values by their first word. */
#include "report/redact/known.h"

#include "report/limits.h"

/* Shorter values would match words and status codes that identify nobody. */
enum { SHORTEST_KNOWN = 4, SHORTEST_NAME = 3, LONGEST_KNOWN = 1024 };

typedef struct Known {
    TableEntry entry;
    struct Known *next; /* with the same first word */
    Slice value;
    size_t lead; /* what stands before the first word, as the plus of a number */
    IdentifierKind kind;
} Known;

static Known *find_alike(const KnownValues *values, Slice text, size_t at)
{
    TableEntry *entry =
        table_find(&values->by_first_word, (Slice){text.data + at, word_length(text, at)});
    return entry ? CONTAINER_OF(entry, Known, entry) : NULL;
}

bool known_add(KnownValues *values, IdentifierKind kind, Slice value)
{
    size_t lead = 0;
    while (lead < value.length && !is_word_character(value.data[lead]))
        lead++;
    bool is_name = kind == IDENTIFIER_NAME && lead < value.length && value.data[lead] > '9';
    if (value.length < (is_name ? SHORTEST_NAME : SHORTEST_KNOWN) || value.length > LONGEST_KNOWN ||
        lead == value.length)
        return true;
    Known *first = find_alike(values, value, lead);
    size_t alike = 0;
    for (const Known *known = first; known; known = known->next, alike++)
        if (slice_equal(known->value, value))
            return true;
    if (alike == REDACT_ALIKE_LIMIT || values->count == REDACT_KNOWN_LIMIT)
        return false;
    Known *known = ARENA_NEW(&values->arena, Known, 1);
    value.data = arena_string(&values->arena, value);
    *known =
        (Known){.next = first ? first->next : NULL, .value = value, .lead = lead, .kind = kind};
    values->count++;
    if (first)
        first->next = known;
    else
        table_insert(&values->by_first_word, &known->entry,
                     (Slice){value.data + lead, word_length(value, lead)});
    return true;
}

bool match_known(const KnownValues *values, Slice text, size_t at, size_t from, Match *match)
{
    *match = (Match){0};
    const Known *known = values->count ? find_alike(values, text, at) : NULL;
    for (; known; known = known->next) {
        if (known->lead > at - from)
            continue;
        size_t start = at - known->lead;
        size_t end = start + known->value.length;
        if (end > match->end && slice_starts(slice_skip(text, start), known->value) &&
            (end == text.length || !is_word_character(text.data[end]) ||
             !is_word_character(text.data[end - 1])))
            *match = (Match){.start = start, .end = end, .kind = known->kind};
    }
    return match->end > 0;
}

void known_clear(KnownValues *values)
{
    table_free(&values->by_first_word);
    arena_reset(&values->arena);
    *values = (KnownValues){.arena = values->arena};
}

void known_free(KnownValues *values)
{
    table_free(&values->by_first_word);
    arena_free(&values->arena);
}
