/* Looks for the headers that every message has, and for the URIs that From and To always hold. */
#include "input/log/omissions.h"

#include "input/log/regex.h"
#include "input/log/syntax.h"

static Regex with_uri = REGEX("(?i)(from|to|contact|[ftmrb]|[\\w-]*+(?<=route|identity|uri|path|"
                              "-to|-by|-info|geolocation|diversion))\\s*+:");

Slice find_header(const LineList *lines, size_t end, Slice name, char compact)
{
    for (size_t i = 1; i < end; i++) {
        Slice value = line_header_value(line_list_text(lines, i), name, compact);
        if (!value.data)
            continue;
        Slice next = line_list_text(lines, i + 1);
        return !value.length && is_blank(char_at(next, 0)) ? slice_trim(next) : value;
    }
    return NO_SLICE;
}

bool lacks_mandatory_header(const LineList *lines, size_t end, bool has_body)
{
    Slice start = line_list_text(lines, 0);
    return !find_header(lines, end, SLICE("Via"), 'v').data ||
           !find_header(lines, end, SLICE("From"), 'f').data ||
           !find_header(lines, end, SLICE("To"), 't').data ||
           !find_header(lines, end, SLICE("Call-ID"), 'i').data ||
           !find_header(lines, end, SLICE("CSeq"), '\0').data ||
           (has_body && !find_header(lines, end, SLICE("Content-Type"), 'c').data) ||
           (!slice_starts_nocase(start, SLICE("SIP/")) &&
            !find_header(lines, end, SLICE("Max-Forwards"), '\0').data) ||
           (slice_starts(start, SLICE("INVITE ")) &&
            !find_header(lines, end, SLICE("Contact"), 'm').data);
}

static bool lacks_uri(Slice value)
{
    return value.data &&
           (!value.length || value.data[0] == ';' || last_char(value) == '"' ||
            contains(value, SLICE(" ;"))) &&
           !contains(value, SLICE(":"));
}

bool mark_dropped_uris(LineList *lines, size_t end)
{
    if (!lacks_uri(find_header(lines, end, SLICE("From"), 'f')) &&
        !lacks_uri(find_header(lines, end, SLICE("To"), 't')))
        return false;
    RegexMatch match;
    for (size_t i = 1; i < end; i++)
        if (regex_match(&with_uri, line_list_text(lines, i), &match))
            lines->items[i].line.flags |= LINE_CUT;
    return true;
}
