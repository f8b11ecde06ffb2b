/* Reads the transfers in which the SMF and the base station speak of QoS flows (TS 38.413 9.3.4).
 */
#pragma once

#include "core/cursor.h"
#include "core/message.h"

typedef void (*TransferReader)(Cursor transfer, uint32_t session, CoreMessage *message);

/* Of a set-up or a modification. */
void ngap_request(Cursor transfer, uint32_t session, CoreMessage *message);
void ngap_setup_response(Cursor transfer, uint32_t session, CoreMessage *message);
void ngap_modify_response(Cursor transfer, uint32_t session, CoreMessage *message);
void ngap_notification(Cursor transfer, uint32_t session, CoreMessage *message);
/* Any transfer with a cause and CriticalityDiagnostics. */
void ngap_refusal(Cursor transfer, uint32_t session, CoreMessage *message);
/* Any transfer with a cause alone. */
void ngap_release(Cursor transfer, uint32_t session, CoreMessage *message);
void ngap_admission(Cursor transfer, uint32_t session, CoreMessage *message);
void ngap_switch_request(Cursor transfer, uint32_t session, CoreMessage *message);
void ngap_switch_response(Cursor transfer, uint32_t session, CoreMessage *message);

CoreCause ngap_cause(Cursor *cursor);
