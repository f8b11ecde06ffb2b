/* Parses header values, and remembers those that recur. */
#include "sip/parser.h"

#include "sip/grammar.h"
#include "sip/limits.h"

/* Whether no character of it can mean anything to a parser. */
static bool is_plain(Slice branch)
{
    return branch.length > 1 && sip_is_token(branch);
}

static void remember_hop(SipParser *parser, const SipEntry *via)
{
    Slice marker = SLICE(";branch=");
    Slice text = via->text;
    if (parser->hop_count == REMEMBERED_HOPS || !via->well_formed ||
        memchr(text.data, '"', text.length))
        return;
    Slice rest = slice_skip(slice_find(text, marker), marker.length);
    Slice before = slice_take(text, text.length - rest.length);
    Slice after = slice_skip(rest, via->label.length);
    /* A branch that is written twice might be taken from either place. */
    if (is_plain(via->label) && slice_starts(rest, via->label) &&
        (!after.length || after.data[0] == ';') && !slice_find(before, via->label).data &&
        !slice_find(after, via->label).data)
        parser->hops[parser->hop_count++] = (SipHop){via, before, after};
}

static const SipEntry *with_branch(Arena *arena, const SipEntry *model, Slice text, Slice branch)
{
    SipEntry *via = arena_alloc(arena, sizeof(*via));
    *via = *model;
    via->text = text;
    via->label = branch;
    via->params.items = arena_alloc(arena, model->params.count * sizeof(SipParam));
    for (size_t i = 0; i < model->params.count; i++) {
        SipParam param = model->params.items[i];
        via->params.items[i] =
            (SipParam){param.name, param.value.data == model->label.data ? branch : param.value};
    }
    return via;
}

static const SipEntry *parse_via(SipParser *parser, Slice text)
{
    for (const SipHop *hop = parser->hops; hop < parser->hops + parser->hop_count; hop++) {
        Slice rest = slice_skip(text, hop->before.length);
        if (text.length > ENTRY_SIZE_LIMIT || !slice_starts(text, hop->before) ||
            !slice_ends(rest, hop->after))
            continue;
        Slice branch = slice_take(rest, rest.length - hop->after.length);
        if (is_plain(branch))
            return with_branch(parser->arena, hop->entry, text, branch);
    }
    const SipEntry *via = sip_read_entry(parser->arena, GRAMMAR_VIA, text);
    remember_hop(parser, via);
    return via;
}

const SipEntry *sip_parse_entry(SipParser *parser, HeaderGrammar grammar, Slice text)
{
    const SipEntry **remembered = parser->remembered[grammar];
    size_t count = parser->remembered_count[grammar];
    for (size_t i = count < REMEMBERED_ENTRIES ? count : REMEMBERED_ENTRIES; i--;)
        if (slice_equal(remembered[i]->text, text))
            return remembered[i];
    parser->remembered_count[grammar]++;
    return remembered[count % REMEMBERED_ENTRIES] =
               grammar == GRAMMAR_VIA ? parse_via(parser, text)
                                      : sip_read_entry(parser->arena, grammar, text);
}

const SipEntry *sip_parse_uri(SipParser *parser, Slice text)
{
    /* The requests of a dialog mostly have one target. */
    if (!parser->last_uri || !slice_equal(parser->last_uri->text, text))
        parser->last_uri = sip_read_uri(parser->arena, text);
    return parser->last_uri;
}
