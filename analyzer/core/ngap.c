/* The information elements of NGAP that name a UE's context and list its PDU sessions. */
#include "core/ngap.h"

#include "core/nas.h"
#include "core/ngap_transfer.h"
#include "core/per.h"

static const CoreProcedure procedures[] = {
    {CORE_NGAP,
     12,
     TOPIC_HANDOVER,
     "gNB",
     NODE_AMF,
     {"Handover Required", "Handover Command", "Handover Preparation Failure"}},
    {CORE_NGAP,
     13,
     TOPIC_HANDOVER,
     NODE_AMF,
     "gNB",
     {"Handover Request", "Handover Request Acknowledge", "Handover Failure"}},
    {CORE_NGAP, 11, TOPIC_ARRIVAL, "gNB", NODE_AMF, {"Handover Notify"}},
    {CORE_NGAP,
     25,
     TOPIC_ARRIVAL,
     "gNB",
     NODE_AMF,
     {"Path Switch Request", "Path Switch Request Acknowledge", "Path Switch Request Failure"}},
    {CORE_NGAP,
     10,
     TOPIC_HANDOVER,
     "gNB",
     NODE_AMF,
     {"Handover Cancel", "Handover Cancel Acknowledge"}},
    {CORE_NGAP,
     14,
     TOPIC_CONTEXT,
     NODE_AMF,
     "gNB",
     {"Initial Context Setup Request", "Initial Context Setup Response",
      "Initial Context Setup Failure"}},
    {CORE_NGAP, 42, TOPIC_CONTEXT_RELEASE, "gNB", NODE_AMF, {"UE Context Release Request"}},
    {CORE_NGAP,
     41,
     TOPIC_CONTEXT_RELEASE,
     NODE_AMF,
     "gNB",
     {"UE Context Release Command", "UE Context Release Complete"}},
    {CORE_NGAP,
     29,
     TOPIC_BEARER,
     NODE_AMF,
     "gNB",
     {"PDU Session Resource Setup Request", "PDU Session Resource Setup Response"}},
    {CORE_NGAP,
     26,
     TOPIC_BEARER,
     NODE_AMF,
     "gNB",
     {"PDU Session Resource Modify Request", "PDU Session Resource Modify Response"}},
    {CORE_NGAP,
     28,
     TOPIC_BEARER_RELEASE,
     NODE_AMF,
     "gNB",
     {"PDU Session Resource Release Command", "PDU Session Resource Release Response"}},
    {CORE_NGAP, 30, TOPIC_BEARER_REPORT, "gNB", NODE_AMF, {"PDU Session Resource Notify"}},
};

enum {
    ID_AMF_UE = 10,
    ID_CAUSE = 15,
    ID_HANDOVER_TYPE = 29,
    ID_RAN_UE = 85,
    ID_SOURCE_AMF_UE = 100,
    ID_UE_IDS = 114,
};
enum { FROM_5GS_TO_EPS = 1, FROM_5GS_TO_UTRAN = 3 };

/* A PDUSessionResource list: what its items have between the session's ID and the transfer. */
typedef struct {
    TransferReader read;
    uint16_t id;
    bool has_nas, has_slice;
} SessionList;

static const SessionList lists[] = {
    {ngap_request, 74, true, true},           /* SetupListSUReq */
    {ngap_request, 71, true, true},           /* SetupListCxtReq */
    {ngap_request, 73, false, true},          /* SetupListHOReq */
    {ngap_setup_response, 75, false, false},  /* SetupListSURes */
    {ngap_setup_response, 72, false, false},  /* SetupListCxtRes */
    {ngap_refusal, 58, false, false},         /* FailedToSetupListSURes */
    {ngap_refusal, 55, false, false},         /* FailedToSetupListCxtRes */
    {ngap_refusal, 132, false, false},        /* FailedToSetupListCxtFail */
    {ngap_refusal, 56, false, false},         /* FailedToSetupListHOAck */
    {ngap_refusal, 54, false, false},         /* FailedToModifyListModRes */
    {ngap_request, 64, true, false},          /* ModifyListModReq */
    {ngap_modify_response, 65, false, false}, /* ModifyListModRes */
    {ngap_notification, 66, false, false},    /* NotifyList */
    {ngap_release, 67, false, false},         /* ReleasedListNot */
    {ngap_release, 68, false, false},         /* ReleasedListPSAck */
    {ngap_release, 69, false, false},         /* ReleasedListPSFail */
    {ngap_release, 79, false, false},         /* ToReleaseListRelCmd */
    {ngap_admission, 53, false, false},       /* AdmittedList */
    {ngap_switch_request, 76, false, false},  /* ToBeSwitchedDLList */
    {ngap_switch_response, 77, false, false}, /* SwitchedList */
};

static void skip_slice(Cursor *cursor)
{
    Sequence slice = per_sequence(cursor, 2);
    cursor_bits(cursor, 8);
    if (per_present(&slice))
        cursor_slice(cursor, 3);
    per_end(cursor, &slice);
}

static void read_sessions(CoreMessage *message, const SessionList *list, Cursor items)
{
    for (size_t count = cursor_u8(&items) + 1U; count && !*items.broken; count--) {
        Sequence item = per_sequence(&items, list->has_nas ? 2 : 1);
        uint32_t session = cursor_u8(&items);
        if (list->has_nas && per_present(&item)) {
            Cursor nas = per_open(&items);
            nas_read_5gs(cursor_rest(&nas), session, message);
        }
        if (list->has_slice)
            skip_slice(&items);
        list->read(per_open(&items), session, message);
        per_end(&items, &item);
    }
}

static void read_ids(CoreMessage *message, Cursor value)
{
    bool is_pair = cursor_bits(&value, 2) == 0;
    if (is_pair)
        per_sequence(&value, 1);
    message->core_id = per_large(&value, 3);
    if (is_pair)
        message->radio_id = per_large(&value, 2);
}

static void read_field(CoreMessage *message, uint16_t id, Cursor value)
{
    if (id == ID_AMF_UE) {
        message->core_id = per_large(&value, 3);
    } else if (id == ID_SOURCE_AMF_UE) {
        message->source_core_id = per_large(&value, 3);
    } else if (id == ID_RAN_UE) {
        message->radio_id = per_large(&value, 2);
    } else if (id == ID_UE_IDS) {
        read_ids(message, value);
    } else if (id == ID_CAUSE) {
        message->event.cause = ngap_cause(&value);
    } else if (id == ID_HANDOVER_TYPE) {
        uint32_t type = per_enumerated(&value, 3);
        message->event.to_eps = type == FROM_5GS_TO_EPS;
        message->event.to_cs = type == FROM_5GS_TO_UTRAN;
    }
    for (size_t i = 0; i < COUNT_OF(lists); i++)
        if (lists[i].id == id)
            read_sessions(message, &lists[i], value);
}

CoreReading ngap_read(Slice bytes, CoreMessage *message)
{
    return per_read_pdu(bytes, procedures, COUNT_OF(procedures), read_field, message);
}
