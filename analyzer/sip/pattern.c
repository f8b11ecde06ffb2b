#include "sip/pattern.h"

bool header_is_generic(HeaderId id)
{
    if (id == HEADER_P_ACCESS_NETWORK_INFO || id == HEADER_SECURITY_VERIFY ||
        id == HEADER_SECURITY_CLIENT || id == HEADER_SECURITY_SERVER || id == HEADER_OTHER)
        return false;
    return id == HEADER_MAX_FORWARDS || sip_header_info[id].grammar == GRAMMAR_TOKEN;
}

bool sdp_line_is_generic(char type, Slice name)
{
    if (type == 'a')
        return name.data && !slice_equal_nocase(name, SLICE("rtcp")) &&
               !slice_equal_nocase(name, SLICE("crypto"));
    return type != 'o' && type != 'c';
}

static char *put_bytes(char *out, const char *from, const char *to)
{
    return mempcpy(out, from, (size_t)(to - from));
}

static char *put_number(char *out, size_t number)
{
    uint32_t bytes = (uint32_t)number;
    return mempcpy(out, &bytes, sizeof(bytes));
}

static char *put_text(char *out, Slice text)
{
    out = put_number(out, text.length);
    return text.length ? mempcpy(out, text.data, text.length) : out;
}

/* Copies the text from `*from` up to a part that is left out, and a mark in its place. */
static char *leave_out(char *out, const char **from, Slice part, char mark)
{
    if (!part.length)
        return out;
    out = put_bytes(out, *from, part.data);
    *from = part.data + part.length;
    *out = mark;
    return out + 1;
}

static char *put_section(char *out, const char **from, const SdpSection *section)
{
    for (size_t i = 0; i < section->count; i++) {
        const SdpLine *line = &section->lines[i];
        if (!sdp_line_is_generic(line->type, line->name))
            out = leave_out(out, from, line->value, '*');
    }
    return out;
}

static char *put_sdp(char *out, const Sdp *sdp)
{
    const char *from = sdp->text.data;
    out = put_section(out, &from, &sdp->session);
    for (size_t i = 0; i < sdp->media_count; i++) {
        const SdpMedia *media = &sdp->media[i];
        out = leave_out(out, &from, media->port, media->declined ? '0' : '*');
        out = put_section(out, &from, &media->section);
    }
    return put_bytes(out, from, sdp->text.data + sdp->text.length);
}

size_t sip_pattern_room(const SipMessage *message)
{
    return message->wire->text.length + (message->header_count + 5) * (1 + sizeof(uint32_t));
}

char *sip_write_pattern(const SipMessage *message, char *out)
{
    out = put_number(out, message->status);
    out = put_text(out, message->method_name);
    out = put_text(out, message->version);
    out = put_text(out, message->phrase);
    out = put_number(out, message->header_count);
    for (size_t i = 0; i < message->header_count; i++) {
        const SipHeader *header = &message->headers[i];
        *out++ = (char)header->id;
        if (header_is_generic(header->id))
            out = put_text(out, header->value);
        else if (header->id != HEADER_OTHER && !sip_header_has_value(header))
            return NULL;
    }
    return message->sdp ? put_sdp(out, message->sdp) : out;
}
