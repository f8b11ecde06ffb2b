/* Comparing values, not text. */
#include "judge/eval/compare.h"

#include "sip/uri.h"

__extension__ typedef unsigned __int128 BigNumber; /* an SDP version may exceed 64 bits */

enum { SMALL_NUMBER_DIGITS = 19, BIG_NUMBER_DIGITS = 38 };

static bool to_number(Slice text, BigNumber *number)
{
    uint64_t small = 0;
    size_t i = 0;
    for (; i < text.length && i < SMALL_NUMBER_DIGITS && ascii_is_digit(text.data[i]); i++)
        small = small * 10 + (unsigned)(text.data[i] - '0');
    for (*number = small; i < text.length; i++) {
        if (!ascii_is_digit(text.data[i]) || i == BIG_NUMBER_DIGITS)
            return false;
        *number = *number * 10 + (unsigned)(text.data[i] - '0');
    }
    return text.length > 0;
}

/* A run of letters and digits, or one other character. */
static Slice next_piece(Slice *rest)
{
    *rest = slice_trim(*rest);
    size_t length = rest->length > 0;
    while (length < rest->length && ascii_is_alphanumeric(rest->data[0]) &&
           ascii_is_alphanumeric(rest->data[length]))
        length++;
    Slice piece = slice_take(*rest, length);
    *rest = slice_skip(*rest, length);
    return piece;
}

static OUT_OF_LINE bool pieces_equal(Slice a, Slice b)
{
    BigNumber first = 0;
    BigNumber second = 0;
    bool fraction = false;
    while (a.length || b.length) {
        Slice left = next_piece(&a);
        Slice right = next_piece(&b);
        if (!slice_equal_nocase(left, right) &&
            (fraction || !to_number(left, &first) || !to_number(right, &second) || first != second))
            return false;
        fraction = slice_equal(left, SLICE("."));
    }
    return true;
}

/* Whether a blank, case or a leading zero could make up for two bytes in the same place. */
static bool may_match(char a, char b, char highest_unsure)
{
    return a <= highest_unsure || b <= highest_unsure || ascii_lower(a) == ascii_lower(b);
}

bool words_equal(Slice a, Slice b)
{
    /* Tags, branches and numbers often begin alike, but seldom end alike. */
    if (a.length && b.length &&
        (!may_match(a.data[0], b.data[0], '0') ||
         !may_match(a.data[a.length - 1], b.data[b.length - 1], ' ')))
        return false;
    if (slice_equal(a, b))
        return true;
    BigNumber first = 0;
    BigNumber second = 0;
    return to_number(a, &first) && to_number(b, &second) ? first == second : pieces_equal(a, b);
}

/* In a pattern * is any text, ? any character and # any digit. */
static bool is_like(Slice text, Slice pattern)
{
    size_t at = 0;
    while (at < text.length && at < pattern.length && pattern.data[at] > '*' &&
           text.data[at] == pattern.data[at])
        at++;
    size_t in = at;
    size_t after_star = 0;
    size_t retry = 0;
    while (at < text.length) {
        char wanted = (char)(in < pattern.length ? pattern.data[in] : '\0');
        if (wanted == '*') {
            after_star = ++in;
            retry = at;
            if (in == pattern.length)
                return true;
        } else if (wanted && (wanted == '#' ? ascii_is_digit(text.data[at])
                                            : wanted == '?' || ascii_lower(wanted) ==
                                                                   ascii_lower(text.data[at]))) {
            at++;
            in++;
        } else if (after_star) {
            in = after_star;
            at = ++retry;
        } else {
            return false;
        }
    }
    while (in < pattern.length && pattern.data[in] == '*')
        in++;
    return in == pattern.length;
}

static bool is_host_name(Slice text)
{
    bool has_letter = false;
    for (size_t i = 0; i < text.length; i++) {
        if (!ascii_is_alphanumeric(text.data[i]) && text.data[i] != '.' && text.data[i] != '-')
            return false;
        has_letter |= ascii_is_letter(text.data[i]);
    }
    return has_letter;
}

/* RFC 4566 5.7 */
static bool is_connection(Slice rest)
{
    Slice network = slice_next_word(&rest);
    Slice type = slice_next_word(&rest);
    Slice with_ttl = slice_next_word(&rest);
    Slice host = slice_cut(&with_ttl, '/');
    bool six = slice_equal_nocase(type, SLICE("IP6"));
    if (!slice_equal_nocase(network, SLICE("IN")) || rest.length ||
        (!six && !slice_equal_nocase(type, SLICE("IP4"))))
        return false;
    Address address;
    return address_parse(host, &address) ? (address.version == 6) == six && host.data[0] != '['
                                         : is_host_name(host);
}

static bool is_phone_number(Slice text)
{
    Slice number = slice_cut(&text, ';');
    for (size_t i = 0; i < number.length; i++)
        if (!ascii_is_digit(number.data[i]) &&
            (!number.data[i] || !strchr("+*#-.()", number.data[i])))
            return false;
    return number.length > 0;
}

static OUT_OF_LINE bool has_form(Slice text, Form form)
{
    BigNumber number = 0;
    Address address;
    switch (form) {
    case FORM_NUMBER:
        return to_number(text, &number);
    case FORM_ADDRESS:
        return address_parse(text, &address);
    case FORM_PHONE_NUMBER:
        return is_phone_number(text);
    case FORM_ORIGIN:
        slice_next_word(&text);
        if (!to_number(slice_next_word(&text), &number))
            return false;
        return to_number(slice_next_word(&text), &number) && is_connection(text);
    case FORM_CONNECTION:
        return is_connection(text);
    case FORM_TIME:
        return to_number(slice_next_word(&text), &number) && to_number(slice_trim(text), &number);
    }
    return false;
}

static OUT_OF_LINE Slice token_text(const Values *values, const Value *value)
{
    Slice text = value->text;
    if (values->kind == VALUE_WITH_PARAMS && value->source->grammar == GRAMMAR_TOKEN)
        return slice_trim(slice_cut(&text, ';'));
    return values->kind == VALUE_VIA ? text : sip_entry(values->message, value->source)->token;
}

/* What a literal in a rule is held against: a header's value without its parameters. */
static inline Slice plain_text(const Values *values, const Value *value)
{
    return values->kind < VALUE_URI ? value->text : token_text(values, value);
}

static bool text_lists(Slice rest, Slice wanted, bool as_words)
{
    while (rest.length) {
        Slice item = slice_trim(slice_cut(&rest, ','));
        if (item.length && wanted.length && !may_match(item.data[0], wanted.data[0], '0'))
            continue;
        if (sip_escaped_equal(item, wanted) || (as_words && words_equal(item, wanted)))
            return true;
    }
    return false;
}

bool lists_value(const Values *values, const Value *value, Slice wanted)
{
    return text_lists(plain_text(values, value), wanted, values->kind == VALUE_WITH_PARAMS);
}

static bool is_one_of(Slice text, const Test *test)
{
    for (size_t i = 0; i < test->value_count; i++)
        if (slice_equal(text, test->values[i]))
            return true;
    for (size_t i = 0; i < test->value_count; i++)
        if (words_equal(text, test->values[i]))
            return true;
    return false;
}

static OUT_OF_LINE bool is_like_one_of(Slice text, const Test *test)
{
    for (size_t i = 0; i < test->value_count; i++)
        if (is_like(text, test->values[i]))
            return true;
    return false;
}

static OUT_OF_LINE size_t count_listed(Slice text, const Test *test, bool as_words)
{
    size_t count = 0;
    for (size_t i = 0; i < test->value_count; i++)
        count += text_lists(text, test->values[i], as_words);
    return count;
}

static bool text_passes(Slice text, const Test *test)
{
    BigNumber number = 0;
    switch (test->kind) {
    case TEST_ONE_OF:
    case TEST_NONE_OF:
        return is_one_of(text, test) == (test->kind == TEST_ONE_OF);
    case TEST_LIKE:
    case TEST_UNLIKE:
        return is_like_one_of(text, test) == (test->kind == TEST_LIKE);
    case TEST_MIN:
        return to_number(text, &number) && number >= test->number;
    case TEST_MAX:
        return to_number(text, &number) && number <= test->number;
    default:
        return has_form(text, test->form);
    }
}

bool passes_literal_test(const Values *values, const Value *value, const Test *test)
{
    Slice text = plain_text(values, value);
    if (test->kind == TEST_LACKS)
        return !count_listed(text, test, values->kind == VALUE_WITH_PARAMS);
    return text_passes(text, test);
}

static const SipEntry *entry_of(const Values *values, const Value *value)
{
    return values->kind >= VALUE_SENT_BY ? sip_entry(values->message, value->source)
                                         : sip_parse_uri(values->message->parser, value->text);
}

static bool sent_by_equal(const SipEntry *a, const SipEntry *b)
{
    return sip_host_equal(a->uri.host, b->uri.host) && sip_port_equal(a->uri.port, b->uri.port);
}

static OUT_OF_LINE bool entries_equal(ValueKind kind, const SipEntry *a, const SipEntry *b)
{
    switch (kind) {
    case VALUE_SENT_BY:
        return sent_by_equal(a, b);
    case VALUE_IDENTITY:
        return sip_identity_equal(&a->uri, &b->uri);
    case VALUE_URI:
        return sip_uri_equal(&a->uri, &b->uri);
    case VALUE_ROUTE:
        return sip_route_equal(&a->uri, &b->uri);
    case VALUE_VIA: /* the receiver adds received and rport */
        return sent_by_equal(a, b) && slice_equal_nocase(a->token, b->token) &&
               slice_equal_nocase(a->label, b->label);
    default:
        return words_equal(a->token, b->token) && sip_params_equal(a->params, b->params);
    }
}

/* The same o= line, with a version that is `step` above. */
static bool origin_follows(Slice line, Slice earlier, unsigned step)
{
    for (unsigned word = 1; line.length || earlier.length; word++) {
        Slice own = slice_next_word(&line);
        Slice other = slice_next_word(&earlier);
        BigNumber version = 0;
        BigNumber before = 0;
        bool same = word == 3 ? to_number(own, &version) && to_number(other, &before) &&
                                    version == before + step
                    : word == 6 ? sip_host_equal(own, other)
                                : slice_equal(own, other);
        if (!same)
            return false;
    }
    return true;
}

static bool texts_equal(ValueKind kind, Slice text, Slice other)
{
    switch (kind) {
    case VALUE_WORDS:
        return words_equal(text, other);
    case VALUE_TOKEN:
        return slice_equal_nocase(text, other);
    case VALUE_HOST:
        return sip_host_equal(text, other);
    case VALUE_ORIGIN:
        return slice_equal(text, other) || origin_follows(text, other, 0);
    default:
        return slice_equal(text, other);
    }
}

bool values_equal(const Values *own, const Value *value, const Values *others, const Value *other)
{
    if (slice_equal(value->text, other->text))
        return true;
    if (own->kind >= VALUE_SENT_BY)
        return entries_equal(own->kind, entry_of(own, value), entry_of(others, other));
    return texts_equal(own->kind, value->text,
                       own->kind == VALUE_WORDS ? plain_text(others, other) : other->text);
}

static bool texts_relate(TestKind test, ValueKind kind, Slice text, Slice other)
{
    if (test == TEST_ENDS_AS)
        return text.length >= other.length &&
               slice_equal_nocase(slice_skip(text, text.length - other.length), other);
    if (test == TEST_ONE_ABOVE && kind == VALUE_ORIGIN)
        return origin_follows(text, other, 1);
    BigNumber number = 0;
    BigNumber before = 0;
    if (!to_number(text, &number) || !to_number(other, &before))
        return false;
    if (test == TEST_ONE_ABOVE)
        return number == before + 1;
    if (test == TEST_NOT_BELOW)
        return number >= before;
    return (number > before) == (test == TEST_ABOVE);
}

bool passes_relation(TestKind kind, const Values *own, const Value *value, const Values *others,
                     const Value *other)
{
    if (kind == TEST_SAME_AS || kind == TEST_DIFFERS_FROM)
        return values_equal(own, value, others, other);
    return texts_relate(kind, own->kind, plain_text(own, value), plain_text(others, other));
}
