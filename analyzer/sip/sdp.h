/* SDP as slices of its lines. osip2's SDP parser gives no positions and refuses a whole body for
 * one line out of order, so it is not used. */
#pragma once

#include "sip/entry.h"
#include "sip/scan.h"

typedef struct {
    Slice text;  /* the whole line */
    Slice name;  /* of an attribute or a bandwidth; else absent */
    Slice value; /* after the name and its colon, or after the equals sign; trimmed */
    uint32_t line;
    char type;     /* 0 if the line is not of the form x=... */
    uint16_t next; /* in its bucket */
} SdpLine;

enum { SDP_BUCKETS = 32 }; /* so that both cases of a letter fall into one bucket */

typedef struct {
    SdpLine *lines;
    size_t count;
    bool whole;                    /* so that the absence of a line means something */
    uint16_t buckets[SDP_BUCKETS]; /* the first line of each, counted from 1 */
} SdpSection;

/* A format that the m= line lists. */
typedef struct {
    Slice number;
    Slice codec, rate, channels;  /* from rtpmap, or from RFC 3551 for a static type */
    const SdpLine *rtpmap, *fmtp; /* may be NULL */
    Slice params;                 /* what follows the number in fmtp */
} SdpPayload;

typedef struct {
    SdpSection section; /* its first line is the m= line */
    Slice type, port, proto, formats;
    bool declined; /* port 0 */
    SdpPayload *payloads;
    size_t payload_count;
} SdpMedia;

typedef struct {
    Slice text;
    SdpSection session;
    SdpMedia *media;
    size_t media_count;
    bool whole;
    const char *over_limit; /* the limit that cut it; NULL if none */
} Sdp;

Sdp *sdp_parse(Arena *arena, Slice text, uint32_t first_line);

static inline size_t sdp_bucket(char type, Slice name)
{
    return (name.data && name.length ? (uint8_t)name.data[0] + 5 * name.length : (uint8_t)type) %
           SDP_BUCKETS;
}

/* The next line of that type and, if one is given, name; or NULL. `after` is NULL for the first. */
static inline const SdpLine *sdp_next_line(const SdpSection *section, const SdpLine *after,
                                           char type, Slice name)
{
    if (!name.data && sdp_type_has_names(type)) {
        for (size_t i = after ? (size_t)(after - section->lines) + 1 : 0; i < section->count; i++)
            if (section->lines[i].type == type)
                return &section->lines[i];
        return NULL;
    }
    for (size_t at = after ? after->next : section->buckets[sdp_bucket(type, name)]; at;) {
        const SdpLine *line = &section->lines[at - 1];
        if (line->type == type && (!name.data || slice_equal_nocase(line->name, name)))
            return line;
        at = line->next;
    }
    return NULL;
}

static inline const SdpLine *sdp_line(const SdpSection *section, char type, Slice name)
{
    return sdp_next_line(section, NULL, type, name);
}

/* The first stream of that type, preferring one that is not declined; or NULL. */
const SdpMedia *sdp_media(const Sdp *sdp, Slice type);
/* The stream's own line or else the session's; NULL if neither has one. */
const SdpLine *sdp_connection(const Sdp *sdp, const SdpMedia *media);
const SdpLine *sdp_direction_line(const Sdp *sdp, const SdpMedia *media);
/* "sendrecv" where no line says otherwise. */
Slice sdp_direction(const Sdp *sdp, const SdpMedia *media);
const SdpPayload *sdp_payload(const SdpMedia *media, Slice number);
/* The value of a parameter of its fmtp line, or absent. Names ignore case. */
Slice sdp_format_param(const SdpPayload *payload, Slice name);
/* The first line that is malformed or out of the order of RFC 4566 5; or NULL. */
const SdpLine *sdp_misplaced_line(const Sdp *sdp);
/* False for telephone-event, comfort noise, redundancy and retransmission. */
bool sdp_is_main_codec(const SdpPayload *payload);
