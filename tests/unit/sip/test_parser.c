/* What the parser reuses equals what osip2 gives. */
#include <criterion/criterion.h>

#include "base/buffer.h"
#include "sip/parser.h"

static Arena arena;

static const char *described(const SipEntry *via)
{
    Buffer text = {0};
    buffer_printf(&text, "%d%d|%.*s|%.*s|%.*s|%.*s|%.*s|%.*s", via->valid, via->well_formed,
                  SLICE_ARGS(via->text), SLICE_ARGS(via->token), SLICE_ARGS(via->uri.text),
                  SLICE_ARGS(via->uri.host), SLICE_ARGS(via->uri.port), SLICE_ARGS(via->label));
    for (size_t i = 0; i < via->params.count; i++)
        buffer_printf(&text, "|%.*s=%.*s", SLICE_ARGS(via->params.items[i].name),
                      SLICE_ARGS(via->params.items[i].value));
    const char *copy = arena_string(&arena, buffer_slice(&text));
    buffer_free(&text);
    return copy;
}

/* Returns whether the first Via served as a model for the others. */
static bool compare_branches(const char *before, const char *after)
{
    static const char *const branches[] = {"z9hG4bK1", "z9hG4bK-other.2_",
                                           "ab",       "a",
                                           "",         "a;b=c",
                                           "a b",      "(a)",
                                           "\"a\"",    "a=b",
                                           "a,b",      "[a]:1",
                                           "a%41"};
    SipParser parser = {.arena = &arena};
    const SipEntry *vias[COUNT_OF(branches)];
    for (size_t i = 0; i < COUNT_OF(branches); i++) {
        Slice text = slice_of(arena_printf(&arena, "%s%s%s", before, branches[i], after));
        vias[i] = sip_parse_entry(&parser, GRAMMAR_VIA, text);
        const char *found = described(vias[i]);
        const char *wanted = described(sip_read_entry(&arena, GRAMMAR_VIA, text));
        if (strcmp(found, wanted) != 0)
            cr_assert_fail("%s is not %s", found, wanted);
    }
    return vias[0]->token.data && vias[0]->token.data == vias[1]->token.data;
}

Test(parser, a_via_is_parsed_once_for_all_its_branches)
{
    cr_expect(compare_branches("SIP/2.0/UDP [2001:db8::1]:5060;branch=", ""));
    cr_expect(compare_branches("SIP/2.0/TCP a.example;rport;branch=", ";received=192.0.2.1;keep"));
}

Test(parser, no_spelling_of_a_via_is_reused_wrongly)
{
    static const char *const pieces[] = {";",
                                         "=",
                                         " ",
                                         "\t",
                                         "(",
                                         ")",
                                         "\"",
                                         "[",
                                         "]",
                                         ":",
                                         "/",
                                         ",",
                                         "x",
                                         ";branch=",
                                         ";BRANCH=z9hG4bK1",
                                         ";branch=z9hG4bK1",
                                         ";branch"};
    static const char before[] = "SIP/2.0/UDP [::1]:50;a=b;branch=";
    static const char after[] = ";c=d";
    size_t reused = 0;
    for (size_t i = 0; i < COUNT_OF(pieces) * COUNT_OF(pieces); i++) {
        for (int at = 0; at < (int)sizeof(before); at++) {
            int then = (at + (int)i) % (int)sizeof(after);
            reused += compare_branches(arena_printf(&arena, "%.*s%s%s", at, before,
                                                    pieces[i / COUNT_OF(pieces)], before + at),
                                       arena_printf(&arena, "%.*s%s%s", then, after,
                                                    pieces[i % COUNT_OF(pieces)], after + then));
            arena_reset(&arena);
        }
    }
    cr_assert_gt(reused, 50);
}
