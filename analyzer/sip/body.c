/* Splits a body into its parts and finds the SDP among them. */
#include "sip/body.h"

#include <osipparser2/osip_parser.h>

#include "sip/limits.h"
#include "sip/osip_arena.h"

bool sip_type_is(Slice content_type, Slice type)
{
    Slice subtype = slice_cut(&content_type, ';');
    Slice top = slice_cut(&subtype, '/');
    return slice_equal_nocase(slice_trim(top), slice_cut(&type, '/')) &&
           (!type.data || slice_equal_nocase(slice_trim(subtype), type));
}

static size_t length_without_padding(const SipMessage *message)
{
    Slice body = message->body;
    uint64_t stated = 0;
    if (!body.length || !sip_number(message, HEADER_CONTENT_LENGTH, &stated) ||
        stated >= body.length || (stated && body.data[stated - 1] != '\n'))
        return body.length;
    for (size_t i = stated; i < body.length; i++)
        if (body.data[i] && !ascii_is_space(body.data[i]))
            return body.length;
    return stated;
}

static Slice boundary_of(Arena *arena, Slice content_type)
{
    osip_content_type_t *type = NULL;
    osip_generic_param_t *boundary = NULL;
    char name[] = "boundary";
    osip_use_arena(arena);
    if (content_type.length > ENTRY_SIZE_LIMIT || osip_content_type_init(&type) != 0 ||
        osip_content_type_parse(type, arena_string(arena, content_type)) != 0 ||
        osip_generic_param_get_byname(&type->gen_params, name, &boundary) != 0)
        return NO_SLICE;
    return slice_unquote(slice_of(boundary->gvalue));
}

/* Takes a part's own headers off its content. osip2's MIME parser is of no use here: it gives no
 * positions, and it refuses a part without headers, which RFC 2046 allows. */
static void read_part_headers(SipPart *part)
{
    while (part->content.length) {
        Slice value = sip_scan_header(&part->content, &part->line);
        if (!value.length)
            break;
        Slice name = sip_split_header(value, &value);
        if (sip_header_id(name) == HEADER_CONTENT_TYPE)
            part->type = value;
        else if (slice_equal_nocase(name, SLICE("Content-ID")))
            part->id = value;
        else if (slice_equal_nocase(name, SLICE("Content-Disposition")))
            part->disposition = value;
    }
}

static void add_part(SipMessage *message, SipPart part, unsigned depth);

static void end_part(SipMessage *message, SipPart part, const char *end, unsigned depth)
{
    part.content.length = (size_t)(end - part.content.data);
    read_part_headers(&part);
    add_part(message, part, depth + 1);
}

/* Returns whether the boundary occurs at all. */
static bool split_multipart(SipMessage *message, const SipPart *whole, unsigned depth)
{
    Slice boundary = boundary_of(message->parser->arena, whole->type);
    SipPart open = {0};
    bool seen = false;
    Slice rest = whole->content;
    for (uint32_t line = whole->line; rest.length && boundary.length; line++) {
        Slice text = slice_next_line(&rest);
        if (!slice_starts(text, SLICE("--")) || !slice_starts(slice_skip(text, 2), boundary))
            continue;
        Slice tail = slice_trim(slice_skip(text, 2 + boundary.length));
        if (tail.length && !slice_equal(tail, SLICE("--")))
            continue;
        if (open.content.data)
            end_part(message, open, text.data, depth);
        open = (SipPart){.content = tail.length ? NO_SLICE : rest, .line = line + 1};
        seen = true;
    }
    if (open.content.length)
        end_part(message, open, open.content.data + open.content.length, depth);
    return seen;
}

static void add_part(SipMessage *message, SipPart part, unsigned depth)
{
    bool multipart = sip_type_is(part.type, SLICE("multipart"));
    if (message->part_count == BODY_PART_LIMIT || (multipart && depth == MULTIPART_DEPTH_LIMIT)) {
        message->over_limit = "body parts, or their nesting";
        message->body_whole = false;
        return;
    }
    if (multipart && split_multipart(message, &part, depth))
        return;
    message->multipart_broken |= multipart && message->body_whole;
    *ARENA_APPEND(message->parser->arena, message->parts, message->part_count) = part;
}

/* SDP under a wrong or missing Content-Type is still read: the type is the one fault. */
static const SipPart *sdp_part(const SipMessage *message)
{
    for (size_t i = 0; i < message->part_count; i++)
        if (sip_type_is(message->parts[i].type, SLICE("application/sdp")))
            return &message->parts[i];
    if (message->part_count == 1 && slice_starts(message->parts[0].content, SLICE("v=")))
        return &message->parts[0];
    return NULL;
}

void sip_read_body(SipMessage *message)
{
    message->body_length = length_without_padding(message);
    Slice content = slice_take(message->body, message->body_length);
    Slice type = sip_header_text(message, HEADER_CONTENT_TYPE);
    if (!content.length || (!type.length && !slice_trim(content).length))
        return;
    add_part(message, (SipPart){.type = type, .content = content, .line = message->body_line}, 0);
    const SipPart *part = sdp_part(message);
    if (!part)
        return;
    Sdp *sdp = sdp_parse(message->parser->arena, part->content, part->line);
    if (sdp->over_limit) {
        message->over_limit = sdp->over_limit;
        message->body_whole = false;
    }
    /* Only the last section can have lost lines to a cut. */
    bool any_may_lack = (message->wire->flags & WIRE_LINES_MISSING) || sdp->over_limit;
    bool ends_early = !message->body_whole && part == &message->parts[message->part_count - 1];
    sdp->whole = !any_may_lack && !ends_early;
    sdp->session.whole = sdp->whole || (!any_may_lack && sdp->media_count);
    for (size_t i = 0; i < sdp->media_count; i++)
        sdp->media[i].section.whole = sdp->whole || (!any_may_lack && i + 1 < sdp->media_count);
    message->sdp = sdp;
}
