/* One pass over the headers, and one over the start of the SDP. */
#include "session/tracker/tie_keys.h"

static void keep_first(Slice *kept, Slice value)
{
    if (!kept->length)
        *kept = value;
}

static Slice before_parameters(Slice value)
{
    return slice_trim(slice_cut(&value, ';'));
}

static Slice icid_of(Slice vector)
{
    Slice name = slice_trim(slice_cut(&vector, '='));
    if (slice_equal_nocase(name, SLICE("icid-value")))
        return slice_unquote(before_parameters(vector));
    return peek_parameter(vector, SLICE("icid-value"));
}

/* The nil UUID stands for one that is not known. */
static Slice uuid_of(Slice value)
{
    Slice uuid = before_parameters(value);
    for (size_t i = 0; i < uuid.length; i++)
        if (uuid.data[i] != '0')
            return uuid;
    return NO_SLICE;
}

static void note_header(TieKeys *keys, Slice header)
{
    switch (ascii_lower(header.data[0])) {
    case 'p':
        keep_first(&keys->icid, icid_of(sip_value_if(header, SLICE("P-Charging-Vector"), 0)));
        break;
    case 's':
        keep_first(&keys->session, uuid_of(sip_value_if(header, SLICE("Session-ID"), 0)));
        break;
    case 'r':
    case 'b':
        keep_first(&keys->replaces, before_parameters(sip_value_if(header, SLICE("Replaces"), 0)));
        keep_first(&keys->referrer, peek_user(sip_value_if(header, SLICE("Referred-By"), 'b')));
        keep_first(&keys->target, peek_user(sip_value_if(header, SLICE("Refer-To"), 'r')));
        break;
    default:
        break;
    }
}

static Slice word_of(Slice line, int index)
{
    while (index--)
        slice_next_word(&line);
    return slice_next_word(&line);
}

static bool is_placeholder(const TieKeys *keys)
{
    return !keys->media_port.length || slice_equal(keys->media_port, SLICE("0")) ||
           slice_equal(keys->media_port, SLICE("9")) ||
           slice_equal(keys->media_address, SLICE("::")) ||
           slice_equal(keys->media_address, SLICE("0.0.0.0"));
}

static void note_media(TieKeys *keys, Slice body)
{
    while (body.length) {
        Slice line = slice_next_line(&body);
        char type = sdp_line_type(line);
        if (keys->media_port.data && (type == 'm' || type == 'a'))
            break;
        if (type == 'c')
            keys->media_address = word_of(line, 2);
        if (type == 'm')
            keys->media_port = word_of(line, 1);
    }
    if (is_placeholder(keys))
        keys->media_address = NO_SLICE;
}

TieKeys tie_keys_of(const Peek *request)
{
    TieKeys keys = {0};
    Slice rest = request->headers;
    for (Slice header; (header = sip_scan_header(&rest, NULL)).length;)
        note_header(&keys, header);
    keep_first(&keys.target, peek_user(word_of(request->after_method, 0)));
    note_media(&keys, request->body);
    return keys;
}
