/* Indexes the lines of an SDP body by section, and reads its streams and payloads. */
#include "sip/sdp.h"

#include "sip/limits.h"

enum { SHORT_LINE_SIZE = 20 }; /* few bodies have shorter lines on average */

static const char too_large[] = "SDP lines, streams or formats";

/* RFC 3551 6 */
static const struct {
    const char *number, *codec, *rate;
} static_payloads[] = {
    {"0", "PCMU", "8000"}, {"3", "GSM", "8000"}, {"4", "G723", "8000"},  {"8", "PCMA", "8000"},
    {"9", "G722", "8000"}, {"13", "CN", "8000"}, {"18", "G729", "8000"}, {"34", "H263", "90000"},
};

/* A packet time may have a fraction (RFC 8866 6.4), so 20.0 is 20. */
static Slice without_zero_fraction(Slice number)
{
    Slice fraction = number;
    Slice whole = slice_cut(&fraction, '.');
    uint64_t value = 0;
    return slice_to_u64(fraction, &value) && !value ? whole : number;
}

static SdpLine read_line(Slice text, uint32_t number)
{
    SdpLine line = {.text = text, .line = number, .type = sdp_line_type(text)};
    line.value = sdp_split_line(text, &line.name);
    if (slice_ends(line.name, SLICE("ptime")))
        line.value = without_zero_fraction(line.value);
    return line;
}

static SdpPayload *find_payload(const SdpMedia *media, Slice number)
{
    for (size_t i = 0; i < media->payload_count; i++)
        if (slice_equal(media->payloads[i].number, number))
            return &media->payloads[i];
    return NULL;
}

const SdpPayload *sdp_payload(const SdpMedia *media, Slice number)
{
    return find_payload(media, number);
}

Slice sdp_format_param(const SdpPayload *payload, Slice name)
{
    return sip_find_param(payload->params, name);
}

/* Returns false if the line has too many parameters; it is then passed over. */
static bool describe_payload(SdpMedia *media, const SdpLine *line)
{
    bool is_rtpmap = slice_equal_nocase(line->name, SLICE("rtpmap"));
    if (!is_rtpmap && !slice_equal_nocase(line->name, SLICE("fmtp")))
        return true;
    Slice rest = line->value;
    SdpPayload *payload = find_payload(media, slice_next_word(&rest));
    if (payload && is_rtpmap && !payload->rtpmap) {
        payload->rtpmap = line;
        rest = slice_trim(rest);
        payload->codec = slice_cut(&rest, '/');
        payload->rate = slice_cut(&rest, '/');
        payload->channels = rest;
    } else if (payload && !is_rtpmap && !payload->fmtp) {
        if (sip_has_too_many_params(rest, ';'))
            return false;
        payload->fmtp = line;
        payload->params = slice_trim(rest);
    }
    return true;
}

static void name_static_payload(SdpPayload *payload)
{
    for (size_t i = 0; i < COUNT_OF(static_payloads) && !payload->rtpmap; i++) {
        if (slice_equal(payload->number, slice_of(static_payloads[i].number))) {
            payload->codec = slice_of(static_payloads[i].codec);
            payload->rate = slice_of(static_payloads[i].rate);
        }
    }
}

static void read_media(Arena *arena, Sdp *sdp, SdpMedia *media)
{
    Slice rest = media->section.lines[0].value;
    media->type = slice_next_word(&rest);
    Slice ports = slice_next_word(&rest);
    media->port = slice_cut(&ports, '/');
    uint64_t port = 0;
    media->declined = slice_to_u64(media->port, &port) && port == 0;
    media->proto = slice_next_word(&rest);
    media->formats = slice_trim(rest);
    while (slice_trim(rest).length && media->payload_count < SDP_PAYLOAD_LIMIT)
        ARENA_APPEND(arena, media->payloads, media->payload_count)->number = slice_next_word(&rest);
    if (slice_trim(rest).length)
        sdp->over_limit = too_large;
    for (size_t i = 1; i < media->section.count; i++)
        if (media->section.lines[i].type == 'a' &&
            !describe_payload(media, &media->section.lines[i]))
            sdp->over_limit = "parameters of a codec";
    for (size_t i = 0; i < media->payload_count; i++)
        name_static_payload(&media->payloads[i]);
}

static void index_lines(SdpSection *section)
{
    for (size_t number = section->count; number; number--) {
        SdpLine *line = &section->lines[number - 1];
        uint16_t *first = &section->buckets[sdp_bucket(line->type, line->name)];
        line->next = *first;
        *first = (uint16_t)number;
    }
}

/* Reads the lines that are not blank. What is over the limit stays in `text`. */
static __attribute__((flatten)) SdpLine *read_lines(Arena *arena, Slice *text, uint32_t first_line,
                                                    size_t *count)
{
    size_t room =
        slice_take(*text, (size_t)SDP_LINE_LIMIT * SHORT_LINE_SIZE).length / SHORT_LINE_SIZE + 1;
    SdpLine *lines = arena_alloc(arena, room * sizeof(*lines));
    size_t used = 0;
    for (uint32_t i = 0; text->length && i < SDP_LINE_LIMIT; i++) {
        Slice line = slice_next_line(text);
        if (!sdp_line_type(line) && !slice_trim(line).length)
            continue;
        if (used == room) {
            room *= 2;
            lines = memcpy(arena_alloc(arena, room * sizeof(*lines)), lines, used * sizeof(*lines));
        }
        lines[used++] = read_line(line, first_line + i);
    }
    *count = used;
    return lines;
}

Sdp *sdp_parse(Arena *arena, Slice text, uint32_t first_line)
{
    Sdp *sdp = ARENA_NEW(arena, Sdp, 1);
    sdp->text = text;
    size_t count = 0;
    SdpLine *lines = read_lines(arena, &text, first_line, &count);
    sdp->over_limit = text.length ? too_large : NULL;
    SdpSection *section = &sdp->session;
    section->lines = lines;
    for (SdpLine *line = lines; line < lines + count; line++) {
        if (line->type == 'm') {
            if (sdp->media_count == SDP_MEDIA_LIMIT) {
                sdp->over_limit = too_large;
                break;
            }
            section = &ARENA_APPEND(arena, sdp->media, sdp->media_count)->section;
            section->lines = line;
        }
        section->count++;
    }
    index_lines(&sdp->session);
    for (size_t i = 0; i < sdp->media_count; i++) {
        index_lines(&sdp->media[i].section);
        read_media(arena, sdp, &sdp->media[i]);
    }
    return sdp;
}

const SdpMedia *sdp_media(const Sdp *sdp, Slice type)
{
    const SdpMedia *declined = NULL;
    for (size_t i = 0; i < sdp->media_count; i++) {
        const SdpMedia *media = &sdp->media[i];
        if (!slice_equal_nocase(media->type, type))
            continue;
        if (!media->declined)
            return media;
        if (!declined)
            declined = media;
    }
    return declined;
}

const SdpLine *sdp_connection(const Sdp *sdp, const SdpMedia *media)
{
    const SdpLine *own = sdp_line(&media->section, 'c', NO_SLICE);
    return own ? own : sdp_line(&sdp->session, 'c', NO_SLICE);
}

static __attribute__((flatten)) const SdpLine *direction_in(const SdpSection *section)
{
    for (size_t i = 0; i < section->count; i++) {
        const SdpLine *line = &section->lines[i];
        if (line->type == 'a' && (slice_equal_nocase(line->name, SLICE("sendrecv")) ||
                                  slice_equal_nocase(line->name, SLICE("sendonly")) ||
                                  slice_equal_nocase(line->name, SLICE("recvonly")) ||
                                  slice_equal_nocase(line->name, SLICE("inactive"))))
            return line;
    }
    return NULL;
}

const SdpLine *sdp_direction_line(const Sdp *sdp, const SdpMedia *media)
{
    const SdpLine *own = direction_in(&media->section);
    return own ? own : direction_in(&sdp->session);
}

Slice sdp_direction(const Sdp *sdp, const SdpMedia *media)
{
    const SdpLine *line = sdp_direction_line(sdp, media);
    return line ? line->name : SLICE("sendrecv");
}

static const SdpLine *misplaced_in(const SdpSection *section, const char *order)
{
    const char *at = order;
    for (const SdpLine *line = section->lines; line < section->lines + section->count; line++) {
        /* Time descriptions repeat as pairs of t= and r=. */
        const char *from = line->type == 't' && *at == 'r' ? at - 1 : at;
        for (at = from; *at && *at != line->type;)
            at++;
        if (!*at || (line->type != 's' && line->text.length > 2 && line->text.data[2] == ' '))
            return line;
    }
    return NULL;
}

const SdpLine *sdp_misplaced_line(const Sdp *sdp)
{
    const SdpLine *line = misplaced_in(&sdp->session, "vosiuepcbtrzka");
    for (size_t i = 0; i < sdp->media_count && !line; i++)
        line = misplaced_in(&sdp->media[i].section, "micbka");
    return line;
}

bool sdp_is_main_codec(const SdpPayload *payload)
{
    static const char *const companions[] = {"telephone-event", "CN", "red", "rtx", "ulpfec"};
    for (size_t i = 0; i < COUNT_OF(companions); i++)
        if (slice_equal_nocase(payload->codec, slice_of(companions[i])))
            return false;
    return true;
}
