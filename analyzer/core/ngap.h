/* Reads the PDU session, context and handover procedures of NGAP (TS 38.413). */
#pragma once

#include "core/message.h"

CoreReading ngap_read(Slice bytes, CoreMessage *message);
