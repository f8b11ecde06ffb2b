/* Reads the packet filters of a TFT (TS 24.008 10.5.6.12) or of QoS rules (TS 24.501 9.11.4.13). */
#pragma once

#include "core/cursor.h"
#include "core/message.h"

void packet_filters_of_tft(Cursor tft, CoreMessage *message);
void packet_filters_of_rules(Cursor rules, CoreMessage *message);
