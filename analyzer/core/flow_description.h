/* Reads an IPFilterRule (RFC 6733 4.3.1): "permit out 17 from 192.0.2.1 3000 to 10.0.0.1 4000". */
#pragma once

#include "core/message.h"

/* False if the text is none. "out" is toward the UE (TS 29.214 5.3.8). */
bool flow_description_read(Slice text, PacketFilter *filter);
