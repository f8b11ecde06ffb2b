/* A 488 or 606: what the offer lacked, if anything. */
#include "diagnose/detectors.h"
#include "diagnose/wording.h"

static bool has_codec(const SdpMedia *media, Slice name)
{
    for (size_t i = 0; i < media->payload_count; i++)
        if (slice_equal_nocase(media->payloads[i].codec, name))
            return true;
    return false;
}

static bool has_amr(const SdpMedia *audio)
{
    return has_codec(audio, SLICE("AMR")) || has_codec(audio, SLICE("AMR-WB"));
}

static bool only_octet_aligned(const SdpMedia *audio)
{
    for (size_t i = 0; i < audio->payload_count; i++)
        if (slice_starts_nocase(audio->payloads[i].codec, SLICE("AMR")) &&
            !is_octet_aligned(&audio->payloads[i]))
            return false;
    return has_amr(audio);
}

static bool is_other_family(const Story *story, const SdpLine *connection)
{
    unsigned version = story->leg->ue.version;
    return version &&
           slice_find_nocase(connection->value, version == 4 ? SLICE("IP6") : SLICE("IP4")).data;
}

/* What no IMS phone or network need accept (TS 26.114 5.2.1.1, RFC 4566 5.7); NULL if nothing. */
static const char *find_lack(const Story *story, const LegMessage *offer, const SdpMedia *audio)
{
    const SdpLine *connection = sdp_connection(offer->sip->sdp, audio);
    if (!connection)
        return "lacks a c= line";
    if (!story->leg->has_ue)
        return NULL;
    if (!has_amr(audio) && offer->initial)
        return "lacks AMR and AMR-WB, the codecs that IMS voice requires";
    if (is_other_family(story, connection) && !offer->from_ue)
        return story->leg->ue.version == 4
                   ? "has the address family IPv6 (IP6), while the UE is on IPv4"
                   : "has the address family IPv4 (IP4), while the UE is on IPv6";
    if (slice_find_nocase(audio->proto, SLICE("SAVP")).data && !offer->from_ue)
        return JOIN(story, "asks for SRTP (", say_text(story, audio->proto), ")");
    return NULL;
}

/* What some receivers insist on. */
static const char *say_hints(const Story *story, const SdpMedia *audio)
{
    const char *list = "";
    if (!story->leg->has_ue)
        return list;
    if (!has_codec(audio, SLICE("AMR-WB")))
        list = say_also(story, list, "AMR-WB");
    if (!has_codec(audio, SLICE("AMR")))
        list = say_also(story, list, "AMR");
    if (only_octet_aligned(audio))
        list = say_also(story, list, "a payload without octet-align=1");
    if (!has_codec(audio, SLICE("telephone-event")))
        list = say_also(story, list, "telephone-event");
    if (!sdp_line(&audio->section, 'b', SLICE("AS")))
        list = say_also(story, list, "b=AS");
    if (!sdp_line(&audio->section, 'a', SLICE("des")))
        list = say_also(story, list, "preconditions");
    return *list ? JOIN(story, " and lacks ", list) : "";
}

/* A refusal may list what its sender would accept (RFC 3261 21.4.26). */
static const char *say_accepted(const Story *story, const LegMessage *response)
{
    const SdpMedia *audio =
        response->sip->sdp ? sdp_media(response->sip->sdp, SLICE("audio")) : NULL;
    const char *codecs = audio ? say_codecs(story, audio) : "";
    return *codecs ? JOIN(story, "; the response lists ", codecs, " as acceptable") : "";
}

bool explain_refused_offer(Story *story, const LegMessage *response, const char *subject)
{
    const LegMessage *offer = response->request;
    const Sdp *sdp = offer->sip->sdp;
    const SdpMedia *audio = sdp_media(sdp, SLICE("audio"));
    const char *start = JOIN(story, subject, " refuses the offer in ", say_message(story, offer));
    Party refuser = story_party(story, response->from_ue);
    if (!sdp->whole || (offer->sip->wire->flags & WIRE_MASKED))
        return story_blame(story, CAUSE_OFFER_REFUSED, PARTY_UNKNOWN, frame_of(response),
                           "%s, which the trace does not show in full", start);
    if (!audio || audio->declined) {
        const char *streams = "";
        for (size_t i = 0; i < sdp->media_count; i++)
            if (!sdp->media[i].declined)
                streams =
                    say_also(story, streams, say_text(story, sdp->media[i].section.lines[0].text));
        return story_blame(story, CAUSE_OFFER_REFUSED, story_party(story, offer->from_ue),
                           frame_of(offer), "%s, which has no audio stream%s%s", start,
                           *streams ? ", only " : "", streams);
    }
    const char *lack = find_lack(story, offer, audio);
    const char *codecs = say_codecs(story, audio);
    return story_blame(
        story, CAUSE_OFFER_REFUSED, lack ? story_party(story, offer->from_ue) : refuser,
        frame_of(lack ? offer : response), "%s, which has %s%s%s", start,
        *codecs ? JOIN(story, strchr(codecs, ',') ? "the codecs " : "the codec ", codecs)
                : "no codec",
        lack ? JOIN(story, " and ", lack) : say_hints(story, audio), say_accepted(story, response));
}
