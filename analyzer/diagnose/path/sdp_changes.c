/* Compares the streams, codecs and attributes of an offer on two hops. */
#include "diagnose/path/sdp_changes.h"

#include "diagnose/wording.h"

typedef struct {
    const Diagnosis *diag;
    Changes *changes;
    const Sdp *in, *out;
    const SdpMedia *before, *after;
    const char *kind; /* "audio" */
} Comparison;

static void add_to_offer(const Comparison *streams, const char *text)
{
    changes_add(streams->diag, streams->changes, text);
    if (!streams->changes->of_offer)
        streams->changes->of_offer = text;
}

static Slice name_of(const SdpPayload *payload)
{
    return payload->codec.length ? payload->codec : payload->number;
}

static const SdpPayload *find_codec(const SdpMedia *media, const SdpPayload *like)
{
    for (size_t i = 0; i < media->payload_count; i++)
        if (slice_equal_nocase(name_of(&media->payloads[i]), name_of(like)))
            return &media->payloads[i];
    return NULL;
}

static const char *say_codecs_only_in(const Diagnosis *diag, const SdpMedia *with,
                                      const SdpMedia *without, bool *main_codec)
{
    const char *list = "";
    for (size_t i = 0; i < with->payload_count; i++) {
        const SdpPayload *payload = &with->payloads[i];
        if (find_codec(without, payload))
            continue;
        *main_codec |= sdp_is_main_codec(payload);
        list = say_also(
            diag, list,
            JOIN(diag, payload->codec.length ? "" : "format ", say_text(diag, name_of(payload))));
    }
    return say_with_and(diag, list);
}

/* The first codec that the other stream has too. */
static const SdpPayload *first_common(const SdpMedia *media, const SdpMedia *other)
{
    for (size_t i = 0; i < media->payload_count; i++)
        if (sdp_is_main_codec(&media->payloads[i]) && find_codec(other, &media->payloads[i]))
            return &media->payloads[i];
    return NULL;
}

static bool same_but_for_blanks(Slice a, Slice b)
{
    for (;; a = slice_skip(a, 1), b = slice_skip(b, 1)) {
        a = slice_trim(a);
        b = slice_trim(b);
        if (!a.length || !b.length || ascii_lower(a.data[0]) != ascii_lower(b.data[0]))
            return !a.length && !b.length;
    }
}

static bool has_configuration(const SdpMedia *media, const SdpPayload *like)
{
    for (size_t i = 0; i < media->payload_count; i++)
        if (slice_equal_nocase(name_of(&media->payloads[i]), name_of(like)) &&
            same_but_for_blanks(media->payloads[i].params, like->params))
            return true;
    return false;
}

static void compare_parameters(const Comparison *streams)
{
    const Diagnosis *diag = streams->diag;
    const char *list = "";
    for (size_t i = 0; i < streams->before->payload_count; i++) {
        const SdpPayload *payload = &streams->before->payloads[i];
        if (sdp_is_main_codec(payload) && find_codec(streams->after, payload) &&
            !has_configuration(streams->after, payload))
            list = say_also(diag, list, say_text(diag, name_of(payload)));
    }
    if (*list)
        add_to_offer(streams, JOIN(diag, "changed the parameters of ", say_with_and(diag, list)));
}

static void compare_codecs(const Comparison *streams)
{
    const Diagnosis *diag = streams->diag;
    Changes *changes = streams->changes;
    bool main_codec = false;
    const char *removed = say_codecs_only_in(diag, streams->before, streams->after, &main_codec);
    if (*removed)
        removed = changes_add(diag, changes, JOIN(diag, "removed ", removed));
    if (main_codec && !changes->of_codecs)
        changes->of_codecs = removed;
    const char *added = say_codecs_only_in(diag, streams->after, streams->before, &main_codec);
    if (*added)
        changes_add(diag, changes, JOIN(diag, "added ", added));
    const SdpPayload *was = first_common(streams->before, streams->after);
    const SdpPayload *is = first_common(streams->after, streams->before);
    if (was && is && !slice_equal_nocase(name_of(was), name_of(is)))
        changes_add(diag, changes,
                    JOIN(diag, "put ", say_text(diag, name_of(is)), " before ",
                         say_text(diag, name_of(was))));
    compare_parameters(streams);
}

static const char *say_new_value(const Comparison *streams, const char *what, Slice value)
{
    return JOIN(streams->diag, "changed the ", streams->kind, " ", what, " to ",
                say_text(streams->diag, value));
}

static Slice address_of(const Sdp *sdp, const SdpMedia *media)
{
    const SdpLine *line = sdp_connection(sdp, media);
    Slice rest = line ? line->value : SLICE("");
    slice_next_word(&rest);
    slice_next_word(&rest);
    return slice_next_word(&rest);
}

static void compare_transport(const Comparison *streams)
{
    Slice address = address_of(streams->out, streams->after);
    if (!slice_equal_nocase(address_of(streams->in, streams->before), address))
        changes_add(streams->diag, streams->changes, say_new_value(streams, "address", address));
    else if (!slice_equal(streams->before->port, streams->after->port))
        changes_add(streams->diag, streams->changes,
                    say_new_value(streams, "port", streams->after->port));
    if (!slice_equal_nocase(streams->before->proto, streams->after->proto))
        add_to_offer(streams, say_new_value(streams, "profile", streams->after->proto));
    Slice direction = sdp_direction(streams->out, streams->after);
    if (!slice_equal_nocase(sdp_direction(streams->in, streams->before), direction))
        add_to_offer(streams, say_new_value(streams, "direction", direction));
}

static void compare_lines(const Comparison *streams)
{
    static const struct {
        char type;
        bool by_value;
        const char *name, *words;
    } lines[] = {
        {'a', false, "des", "preconditions"},
        {'a', false, "crypto", "SRTP keys"},
        {'b', true, "AS", "b=AS"},
        {'a', true, "ptime", "a=ptime"},
        {'a', true, "maxptime", "a=maxptime"},
    };
    for (size_t i = 0; i < COUNT_OF(lines); i++) {
        Slice name = slice_of(lines[i].name);
        const SdpLine *was = sdp_line(&streams->before->section, lines[i].type, name);
        const SdpLine *is = sdp_line(&streams->after->section, lines[i].type, name);
        const char *text = NULL;
        if (!was != !is)
            text = JOIN(streams->diag, was ? "removed the " : "added ", streams->kind, " ",
                        lines[i].words);
        else if (was && lines[i].by_value && !slice_equal(was->value, is->value))
            text = say_new_value(streams, lines[i].words, is->value);
        if (text && lines[i].by_value)
            changes_add(streams->diag, streams->changes, text);
        else if (text)
            add_to_offer(streams, text);
    }
}

/* The stream that stands in the same place among those of its kind; NULL if it is declined. */
static const SdpMedia *counterpart(const Sdp *sdp, size_t index, const Sdp *other)
{
    size_t place = 0;
    for (size_t i = 0; i < index; i++)
        place += slice_equal_nocase(sdp->media[i].type, sdp->media[index].type);
    for (size_t i = 0; i < other->media_count; i++)
        if (slice_equal_nocase(other->media[i].type, sdp->media[index].type) && !place--)
            return other->media[i].declined ? NULL : &other->media[i];
    return NULL;
}

static void compare_streams(Comparison *streams)
{
    const Diagnosis *diag = streams->diag;
    for (size_t i = 0; i < streams->in->media_count; i++) {
        streams->before = &streams->in->media[i];
        streams->after = counterpart(streams->in, i, streams->out);
        streams->kind = say_text(diag, streams->before->type);
        if (streams->before->declined)
            continue;
        if (!streams->after) {
            add_to_offer(streams, JOIN(diag, "removed the ", streams->kind, " stream"));
            continue;
        }
        compare_codecs(streams);
        compare_transport(streams);
        compare_lines(streams);
    }
    for (size_t i = 0; i < streams->out->media_count; i++)
        if (!streams->out->media[i].declined && !counterpart(streams->out, i, streams->in))
            add_to_offer(streams, JOIN(diag, "added a stream of ",
                                       say_text(diag, streams->out->media[i].type)));
}

static bool is_readable(const SipMessage *message)
{
    return message->body_whole && !(message->wire->flags & WIRE_MASKED) &&
           (!message->sdp || message->sdp->whole);
}

void compare_sdp(const Diagnosis *diag, Changes *changes, const SipMessage *in,
                 const SipMessage *out)
{
    if (!is_readable(in) || !is_readable(out) || slice_equal(in->body, out->body))
        return;
    Comparison streams = {.diag = diag, .changes = changes, .in = in->sdp, .out = out->sdp};
    if (in->sdp && out->sdp)
        compare_streams(&streams);
    else if (in->sdp || out->sdp)
        add_to_offer(&streams, in->sdp ? "removed the offer" : "added an offer");
}
