/* Looks up the names of headers and methods. */
#include "sip/header_name.h"

const HeaderInfo sip_header_info[HEADER_OTHER + 1] = {
#define X(id, name, compact, grammar, occurs)                                                      \
    {{name, sizeof(name) - 1}, compact, GRAMMAR_##grammar, OCCURS_##occurs},
    SIP_HEADERS(X)
#undef X
        {{"", 0}, 0, GRAMMAR_TOKEN, OCCURS_AS_LIST},
};

/* With a constant initial, the compiler turns this into a few word comparisons. */
static inline __attribute__((always_inline)) HeaderId usual_header_with(char initial, Slice line)
{
#define X(id, known, compact, grammar, occurs)                                                     \
    if ((known)[0] == initial && line.length >= sizeof(known) &&                                   \
        memcmp(line.data, known ":", sizeof(known)) == 0)                                          \
        return HEADER_##id;
    SIP_HEADERS(X)
#undef X
    return HEADER_OTHER;
}

HeaderId sip_usual_header(Slice line)
{
#define WITH(initial)                                                                              \
    case initial:                                                                                  \
        return usual_header_with(initial, line)
    switch (line.data[0]) {
        WITH('A');
        WITH('C');
        WITH('E');
        WITH('F');
        WITH('M');
        WITH('P');
        WITH('R');
        WITH('S');
        WITH('T');
        WITH('U');
        WITH('V');
        WITH('W');
    default:
        return HEADER_OTHER;
    }
#undef WITH
}

static HeaderId compact_header(char letter)
{
    for (HeaderId id = 0; id < HEADER_OTHER && letter; id++)
        if (sip_header_info[id].compact == letter)
            return id;
    return HEADER_OTHER;
}

HeaderId sip_header_id(Slice name)
{
    if (name.length == 1)
        return compact_header(ascii_lower(name.data[0]));
        /* Unrolled, the loop jumps to the few names of this length. */
#pragma GCC unroll 128
    for (HeaderId id = 0; id < HEADER_OTHER; id++)
        if (sip_header_info[id].name.length == name.length &&
            bytes_equal_nocase(sip_header_info[id].name.data, name.data, name.length))
            return id;
    return HEADER_OTHER;
}

static const char *const method_names[METHOD_COUNT] = {
    "request",   "INVITE", "ACK",     "PRACK", "UPDATE", "BYE",     "CANCEL",  "REGISTER",
    "SUBSCRIBE", "NOTIFY", "MESSAGE", "INFO",  "REFER",  "OPTIONS", "PUBLISH",
};

SipMethod sip_method_id(Slice name)
{
    for (SipMethod method = METHOD_INVITE; method < METHOD_COUNT && name.length; method++)
        if (method_names[method][0] == name.data[0] &&
            slice_equal(slice_of(method_names[method]), name))
            return method;
    return METHOD_OTHER;
}

const char *sip_method_name(SipMethod method)
{
    return method_names[method];
}
