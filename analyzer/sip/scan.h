/* The one scanner of header lines (RFC 3261 7.3) and of SDP lines (RFC 4566 5). It takes any
 * bytes, allocates nothing and returns slices of its input. */
#pragma once

#include "base/slice.h"

/* Takes the next header off `rest`, with its folded lines and without the last line end, and adds
 * its lines to `*lines` unless that is NULL. Empty at the empty line, which leaves the body. */
static inline Slice sip_scan_header(Slice *rest, uint32_t *lines)
{
    Slice header = slice_next_line(rest);
    uint32_t count = 1;
    for (; header.length && rest->length && (*rest->data == ' ' || *rest->data == '\t'); count++) {
        Slice more = slice_next_line(rest);
        header.length = (size_t)(more.data - header.data) + more.length;
    }
    if (lines)
        *lines += count;
    return header;
}

/* Returns the name of a header and sets its trimmed value; both are absent if it is no header. */
static inline Slice sip_split_header(Slice header, Slice *value)
{
    Slice name = slice_trim(slice_cut(&header, ':'));
    *value = name.length ? slice_trim_value(header) : NO_SLICE;
    return value->data ? name : NO_SLICE;
}

/* The trimmed value if the header has this name or compact form (0 for none); else absent. */
static inline __attribute__((always_inline)) Slice sip_value_if(Slice header, Slice name,
                                                                char compact)
{
    if (header.length > name.length && header.data[name.length] == ':' &&
        memcmp(header.data, name.data, name.length) == 0)
        return slice_trim_value(slice_skip(header, name.length + 1));
    if (header.length < 2 || (ascii_lower(header.data[1]) != ascii_lower(name.data[1]) &&
                              header.data[1] != ':' && !ascii_is_space(header.data[1])))
        return NO_SLICE;
    Slice value;
    Slice found = sip_split_header(header, &value);
    bool is_compact = compact && found.length == 1 && ascii_lower(found.data[0]) == compact;
    return is_compact || slice_equal_nocase(found, name) ? value : NO_SLICE;
}

/* Takes headers off `rest` up to the next of that name, and returns its value; else absent. */
static inline Slice sip_scan_value(Slice *rest, Slice name, char compact)
{
    Slice value = NO_SLICE;
    for (Slice header; !value.data && (header = sip_scan_header(rest, NULL)).length;)
        value = sip_value_if(header, name, compact);
    return value;
}

/* The letter of a line of the form x=...; else 0. */
static inline char sdp_line_type(Slice line)
{
    return (char)(line.length >= 2 && line.data[1] == '=' ? line.data[0] : 0);
}

static inline bool sdp_type_has_names(char type)
{
    return type == 'a' || type == 'b';
}

/* Returns the trimmed value of a line, or all of a line without a type. Sets the name of an
 * attribute or a bandwidth, which is absent for the other types. */
static inline Slice sdp_split_line(Slice line, Slice *name)
{
    char type = sdp_line_type(line);
    Slice value = slice_skip(line, 2);
    *name = sdp_type_has_names(type) ? slice_trim(slice_cut(&value, ':')) : NO_SLICE;
    return !type ? line : value.data ? slice_trim(value) : SLICE("");
}
