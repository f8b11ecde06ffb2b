/* The media of a leg: for each m= line what was agreed, and the flows in both directions. */
#pragma once

#include "session/media/agreement.h"
#include "session/media/flow.h"

/* All that one side sent. Flows that only repeat another, as beyond a NAT, are left out. */
typedef struct {
    const MediaFlow **flows; /* with RTP, in order of their first packet */
    size_t count;
    const MediaFlow **reporters; /* with RTCP */
    size_t reporter_count;
} MediaWay;

typedef struct {
    Slice kind; /* "audio" */
    Agreements agreements;
    MediaWay ways[2]; /* index: from_ue */
} Channel;

typedef struct {
    Channel *items;
    size_t count;
} Channels;

/* `dialog` is the one that was answered, or NULL. */
Channels leg_channels(const Leg *leg, const Dialog *dialog, Arena *arena);
/* The first that carries audio and is not declined throughout; or NULL. */
const Channel *channels_audio(const Channels *channels);

/* Whether that side gave this address and port in any of its SDP. */
bool channel_names(const Channel *channel, bool ue_side, const Endpoint *endpoint);
/* "UE" or "SS"; with no UE "caller" or "callee". */
const char *media_sender(const Leg *leg, bool from_ue);
/* What the SDP calls the payload type of these packets; NULL if none names it. */
const SdpPayload *channel_payload(const Channel *channel, bool from_ue, const PayloadUsage *usage);
/* How these AMR packets are really framed. Only if both framings fit does the SDP decide. */
bool channel_is_octet_aligned(const Channel *channel, bool from_ue, const MediaFlow *flow,
                              const PayloadUsage *usage);
/* The receiver's last report block, or last VoIP metrics, on what that side sent; or NULL. */
const RtcpReception *channel_reception(const Channel *channel, bool from_ue, bool metrics);
