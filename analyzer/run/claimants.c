/* Lists the protocols in the order in which they are offered a payload: the most frequent first. */
#include "run/claimants.h"

#include "core/claimant.h"
#include "rtp/claimant.h"
#include "sip/stream/claimant.h"

static const Claimant *const all[] = {&rtp_claimant, &sip_claimant, &core_claimant, NULL};

const Claimants trace_claimants = {&sip_protocol, all};
