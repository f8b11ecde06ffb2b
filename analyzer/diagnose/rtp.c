/* Audio that flows one way only: by what the SDP agreed, or by the RTP in the capture. */
#include "diagnose/rtp.h"

#include "diagnose/wording.h"

static const Cause CAUSE_NEVER_TWO_WAY = {
    "audio never two-way", HEALTH_IMPAIRED,
    "unless this was an announcement, expect one-way audio or silence; find out why that side sent "
    "no new offer with sendrecv"};
static const Cause CAUSE_ONE_WAY_RTP = {
    "one-way RTP", HEALTH_IMPAIRED,
    "if the capture sees both directions of the media, check the bearer's packet filters, NAT, "
    "firewalls and the media gateway"};

/* A second of speech. Fewer packets, or a shorter call, prove nothing. */
enum { FLOW_PACKETS = 50 };
#define TALK_TIME (2 * SECOND)

static const SdpMedia *audio_of(const LegMessage *message)
{
    const SdpMedia *audio = sdp_media(message->sip->sdp, SLICE("audio"));
    return audio && !audio->declined ? audio : NULL;
}

static bool is_audio_answer(const Diagnosis *diag, const LegMessage *message)
{
    return message->sdp_role == SDP_ANSWER && message->offer &&
           !diagnosis_other_fork(diag, message) && audio_of(message) && audio_of(message->offer);
}

static bool is_two_way(const LegMessage *message)
{
    return slice_equal_nocase(sdp_direction(message->sip->sdp, audio_of(message)),
                              SLICE("sendrecv"));
}

static bool had_time_to_talk(const Diagnosis *diag)
{
    if (!diag->accept || !diag->request || !diag->spoke[0] || !diag->spoke[1])
        return false;
    return (diag->bye ? time_between(diag->accept, diag->bye)
                      : diagnosis_watched(diag, diag->accept)) >= TALK_TIME;
}

bool detect_never_two_way(Diagnosis *diag)
{
    if (!had_time_to_talk(diag) || !diag->bye || diag->lossy)
        return false;
    const LegMessage *in_force = NULL;
    for (const LegMessage *answer = diag->request; answer < diag->end; answer++) {
        if (!is_audio_answer(diag, answer))
            continue;
        bool two_way = is_two_way(answer) && is_two_way(answer->offer);
        if (answer <= diag->accept || answer == diag->accept->acknowledgement)
            in_force = two_way ? NULL : answer;
        else if (two_way)
            return false;
    }
    if (!in_force)
        return false;
    const LegMessage *limiter = is_two_way(in_force->offer) ? in_force : in_force->offer;
    return diagnosis_blame(diag, CAUSE_NEVER_TWO_WAY, diagnosis_party(diag, limiter->from_ue),
                           frame_of(limiter),
                           "%s set the audio direction to %s in %s, and it never became sendrecv",
                           say_side(diag, limiter->from_ue),
                           say_text(diag, sdp_direction(limiter->sip->sdp, audio_of(limiter))),
                           say_message(diag, limiter));
}

static const MediaCount *count_at(const Call *call, const LegMessage *message)
{
    const SdpMedia *audio = audio_of(message);
    const SdpLine *connection = sdp_connection(message->sip->sdp, audio);
    Slice rest = connection ? connection->value : NO_SLICE;
    Slice ports = audio->port;
    uint64_t port = 0;
    Address address = {0};
    slice_next_word(&rest);
    slice_next_word(&rest);
    if (!address_parse(slice_next_word(&rest), &address) ||
        !slice_to_u64(slice_cut(&ports, '/'), &port))
        return NULL;
    for (size_t i = 0; i < call->media_count; i++)
        if (call->media[i].endpoint.port == port &&
            address_equal(&call->media[i].endpoint.address, &address))
            return &call->media[i];
    return NULL;
}

/* A packet is counted at both its ends, unless a NAT hides one. */
static void note_packets(const Call *call, const LegMessage *message, uint64_t sent[2])
{
    const MediaCount *count = count_at(call, message);
    if (count && count->packets_from > sent[message->from_ue])
        sent[message->from_ue] = count->packets_from;
    if (count && count->packets_to > sent[!message->from_ue])
        sent[!message->from_ue] = count->packets_to;
}

static bool has_rtp(const Call *call)
{
    for (size_t i = 0; i < call->media_count; i++)
        if (call->media[i].packets_to || call->media[i].packets_from)
            return true;
    return false;
}

bool detect_one_way_rtp(Diagnosis *diag)
{
    const Call *call = diag->leg->call;
    if (!has_rtp(call) || !had_time_to_talk(diag) || diag->lossy)
        return false;
    uint64_t sent[2] = {0, 0};
    bool two_way = false;
    for (const LegMessage *answer = diag->request; answer < diag->end; answer++) {
        if (!is_audio_answer(diag, answer))
            continue;
        two_way |= is_two_way(answer) && is_two_way(answer->offer);
        note_packets(call, answer, sent);
        note_packets(call, answer->offer, sent);
    }
    bool talker = sent[1] > sent[0];
    if (!two_way || sent[!talker] || sent[talker] < FLOW_PACKETS)
        return false;
    /* RTP from the UE may have been lost on the radio link before the point of capture. */
    return diagnosis_blame(
        diag, CAUSE_ONE_WAY_RTP, talker ? diagnosis_party(diag, false) : PARTY_UNKNOWN,
        frame_of(diag->accept),
        "the audio is one-way: the capture has %s RTP packets from %s and no RTP "
        "from %s, though both agreed to send and the call was answered in %s",
        say_number(diag, sent[talker]), say_side(diag, talker), say_side(diag, !talker),
        say_place(diag, diag->accept->sip->wire));
}
