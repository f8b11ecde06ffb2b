/* Walks the AVPs of a Diameter message, and keeps the few that tell whose it is and how it went. */
#include "core/diameter.h"

#include "core/cursor.h"
#include "core/flow_description.h"

enum { APPLICATION_CX = 16777216, APPLICATION_RX = 16777236, APPLICATION_GX = 16777238 };
enum { FLAG_REQUEST = 0x80, FLAG_ERROR = 0x20, FLAGS_RESERVED = 0x0F, AVP_HAS_VENDOR = 0x80 };
enum { MULTIMEDIA_AUTH = 303, VENDOR_3GPP = 10415 };
enum { CREDIT_INITIAL = 1, CREDIT_TERMINATION = 3 };
enum { RULE_ACTIVE = 0, SUBSCRIPTION_IMSI = 1, USAGE_SIGNALLING = 2 };

enum {
    AVP_USER_NAME = 1,
    AVP_FRAMED_IP_ADDRESS = 8,
    AVP_CALLED_STATION_ID = 30,
    AVP_FRAMED_IPV6_PREFIX = 97,
    AVP_SESSION_ID = 263,
    AVP_RESULT_CODE = 268,
    AVP_TERMINATION_CAUSE = 295,
    AVP_EXPERIMENTAL_RESULT = 297,
    AVP_EXPERIMENTAL_RESULT_CODE = 298,
    AVP_CC_REQUEST_TYPE = 416,
    AVP_SUBSCRIPTION_ID = 443,
    AVP_SUBSCRIPTION_ID_DATA = 444,
    AVP_SUBSCRIPTION_ID_TYPE = 450,

    OF_3GPP = 1 << 16,
    AVP_ABORT_CAUSE = OF_3GPP + 500,
    AVP_FLOW_DESCRIPTION = OF_3GPP + 507,
    AVP_FLOW_USAGE = OF_3GPP + 512,
    AVP_SPECIFIC_ACTION = OF_3GPP + 513,
    AVP_MEDIA_COMPONENT_DESCRIPTION = OF_3GPP + 517,
    AVP_MEDIA_SUB_COMPONENT = OF_3GPP + 519,
    AVP_PUBLIC_IDENTITY = OF_3GPP + 601,
    AVP_SIP_AUTH_DATA_ITEM = OF_3GPP + 612,
    AVP_DEREGISTRATION_REASON = OF_3GPP + 615,
    AVP_REASON_CODE = OF_3GPP + 616,
    AVP_CONFIDENTIALITY_KEY = OF_3GPP + 625,
    AVP_INTEGRITY_KEY = OF_3GPP + 626,
    AVP_RULE_INSTALL = OF_3GPP + 1001,
    AVP_RULE_REMOVE = OF_3GPP + 1002,
    AVP_RULE_DEFINITION = OF_3GPP + 1003,
    AVP_RULE_NAME = OF_3GPP + 1005,
    AVP_QOS_INFORMATION = OF_3GPP + 1016,
    AVP_RULE_REPORT = OF_3GPP + 1018,
    AVP_RULE_STATUS = OF_3GPP + 1019,
    AVP_GUARANTEED_DOWNLINK = OF_3GPP + 1025,
    AVP_GUARANTEED_UPLINK = OF_3GPP + 1026,
    AVP_QOS_CLASS = OF_3GPP + 1028,
    AVP_RULE_FAILURE_CODE = OF_3GPP + 1031,
    AVP_SESSION_RELEASE_CAUSE = OF_3GPP + 1045,
    AVP_FLOW_INFORMATION = OF_3GPP + 1058,
};

#define COMMAND(code, topic, asker, answerer, name)                                                \
    {                                                                                              \
        CORE_DIAMETER, code, topic, asker, answerer,                                               \
        {                                                                                          \
            name "-Request", name "-Answer", name "-Answer"                                        \
        }                                                                                          \
    }

static const CoreProcedure cx[] = {
    COMMAND(300, TOPIC_SUBSCRIBER, "I-CSCF", "HSS", "Cx User-Authorization"),
    COMMAND(301, TOPIC_SUBSCRIBER, "S-CSCF", "HSS", "Cx Server-Assignment"),
    COMMAND(302, TOPIC_LOCATION, "I-CSCF", "HSS", "Cx Location-Info"),
    COMMAND(303, TOPIC_SUBSCRIBER, "S-CSCF", "HSS", "Cx Multimedia-Auth"),
    COMMAND(304, TOPIC_DEREGISTRATION, "HSS", "S-CSCF", "Cx Registration-Termination"),
};
static const CoreProcedure rx[] = {
    COMMAND(265, TOPIC_POLICY, "P-CSCF", "PCRF", "Rx AA"),
    COMMAND(258, TOPIC_BEARER_REPORT, "PCRF", "P-CSCF", "Rx Re-Auth"),
    COMMAND(274, TOPIC_BEARER_REPORT, "PCRF", "P-CSCF", "Rx Abort-Session"),
    COMMAND(275, TOPIC_POLICY_END, "P-CSCF", "PCRF", "Rx Session-Termination"),
};
static const CoreProcedure gx[] = {
    COMMAND(258, TOPIC_BEARER, "PCRF", "PGW", "Gx Re-Auth"),
    COMMAND(272, TOPIC_BEARER_REPORT, "PGW", "PCRF", "Gx Credit-Control"),
};
static const CoreProcedure gx_initial =
    COMMAND(272, TOPIC_SESSION, "PGW", "PCRF", "Gx Credit-Control");
static const CoreProcedure gx_termination =
    COMMAND(272, TOPIC_SESSION_END, "PGW", "PCRF", "Gx Credit-Control");

typedef struct {
    uint32_t length, command, application, hop_by_hop;
    uint8_t version, flags;
} Header;

typedef struct {
    uint32_t code; /* 0 for those of other vendors */
    Cursor data;
} Avp;

static Header read_header(Cursor *cursor)
{
    Header header = {.version = cursor_u8(cursor)};
    header.length = cursor_bits(cursor, 24);
    header.flags = cursor_u8(cursor);
    header.command = cursor_bits(cursor, 24);
    header.application = cursor_u32(cursor);
    header.hop_by_hop = cursor_u32(cursor);
    cursor_u32(cursor);
    return header;
}

static bool next_avp(Cursor *group, Avp *avp)
{
    if (!cursor_left(group))
        return false;
    uint32_t code = cursor_u32(group);
    bool has_vendor = cursor_u8(group) & AVP_HAS_VENDOR;
    size_t length = cursor_bits(group, 24);
    uint32_t vendor = has_vendor ? cursor_u32(group) : 0;
    size_t header_size = has_vendor ? 12 : 8;
    if (length < header_size)
        cursor_fail(group);
    avp->data = cursor_take(group, length - header_size);
    bool known = code < OF_3GPP && (vendor == 0 || vendor == VENDOR_3GPP);
    avp->code = known ? code + (vendor ? OF_3GPP : 0) : 0;
    /* Some stacks leave out the padding of a group's last AVP. */
    size_t padding = -length & 3;
    cursor_slice(group, padding < cursor_left(group) ? padding : cursor_left(group));
    return !*group->broken;
}

static bool find_avp(Cursor group, uint32_t code, Cursor *data)
{
    for (Avp avp; next_avp(&group, &avp);)
        if (avp.code == code) {
            *data = avp.data;
            return true;
        }
    return false;
}

static bool has_number(Cursor group, uint32_t code, uint32_t number)
{
    Cursor data;
    return find_avp(group, code, &data) && cursor_u32(&data) == number;
}

/* FNV-1a. The hash of the tables is not the same in each run. */
static uint32_t rule_id(Slice name)
{
    uint32_t hash = 2166136261U;
    for (size_t i = 0; i < name.length; i++)
        hash = (hash ^ (uint8_t)name.data[i]) * 16777619U;
    return hash;
}

static void read_flows(CoreMessage *message, Cursor group)
{
    if (has_number(group, AVP_FLOW_USAGE, USAGE_SIGNALLING))
        return;
    PacketFilter filter;
    for (Avp avp; next_avp(&group, &avp);)
        if (avp.code == AVP_FLOW_DESCRIPTION &&
            flow_description_read(cursor_rest(&avp.data), &filter))
            core_add_filter(message, filter);
}

static void read_rule(CoreMessage *message, Cursor rule)
{
    CoreBearer bearer = {.state = BEARER_WANTED};
    Cursor data;
    read_flows(message, rule);
    for (Avp avp; next_avp(&rule, &avp);) {
        if (avp.code == AVP_RULE_NAME)
            bearer.id = rule_id(cursor_rest(&avp.data));
        if (avp.code == AVP_FLOW_INFORMATION)
            read_flows(message, avp.data);
        if (avp.code != AVP_QOS_INFORMATION)
            continue;
        if (find_avp(avp.data, AVP_QOS_CLASS, &data))
            bearer.qci = (uint8_t)cursor_u32(&data);
        if (find_avp(avp.data, AVP_GUARANTEED_UPLINK, &data))
            bearer.rate_up = cursor_u32(&data);
        if (find_avp(avp.data, AVP_GUARANTEED_DOWNLINK, &data))
            bearer.rate_down = cursor_u32(&data);
    }
    core_add_bearer(message, bearer);
}

static void add_named_rules(CoreMessage *message, Cursor group, CoreBearer bearer)
{
    for (Avp avp; next_avp(&group, &avp);)
        if (avp.code == AVP_RULE_NAME) {
            bearer.id = rule_id(cursor_rest(&avp.data));
            core_add_bearer(message, bearer);
        }
}

static void read_report(CoreMessage *message, Cursor report)
{
    CoreBearer bearer = {.state = BEARER_RELEASED};
    Cursor data;
    if (find_avp(report, AVP_RULE_FAILURE_CODE, &data)) {
        bearer.state = BEARER_REFUSED;
        bearer.cause = core_cause(CODES_RULE_FAILURE, cursor_u32(&data));
    } else if (has_number(report, AVP_RULE_STATUS, RULE_ACTIVE)) {
        bearer.state = BEARER_UP;
    }
    add_named_rules(message, report, bearer);
}

/* RFC 3162 2.3. */
static void read_prefix(CoreMessage *message, Cursor data)
{
    UeAddress prefix = {.address.version = 6};
    uint8_t length = (uint8_t)cursor_u16(&data);
    Slice bytes = slice_take(cursor_rest(&data), sizeof(prefix.address.bytes));
    memcpy(prefix.address.bytes, bytes.data, bytes.length);
    prefix.is_prefix = length < 128;
    core_add_address(message, prefix);
}

/* Of several actions in one report, a fault matters most. */
static void set_cause(CoreMessage *message, CodeList list, Cursor data)
{
    CoreCause *cause = &message->event.cause;
    if (!cause->list || core_gravity(*cause) != GRAVITY_FAULT)
        *cause = core_cause(list, cursor_u32(&data));
}

static void read_cause(CoreMessage *message, Avp avp)
{
    Cursor data;
    if (avp.code == AVP_RESULT_CODE)
        set_cause(message, CODES_DIAMETER, avp.data);
    else if (avp.code == AVP_EXPERIMENTAL_RESULT &&
             find_avp(avp.data, AVP_EXPERIMENTAL_RESULT_CODE, &data))
        set_cause(message, CODES_DIAMETER_3GPP, data);
    else if (message->event.role != ROLE_REQUEST)
        return;
    else if (avp.code == AVP_DEREGISTRATION_REASON && find_avp(avp.data, AVP_REASON_CODE, &data))
        set_cause(message, CODES_DEREGISTRATION, data);
    else if (avp.code == AVP_ABORT_CAUSE)
        set_cause(message, CODES_ABORT, avp.data);
    else if (avp.code == AVP_TERMINATION_CAUSE)
        set_cause(message, CODES_TERMINATION, avp.data);
    else if (avp.code == AVP_SESSION_RELEASE_CAUSE)
        set_cause(message, CODES_SESSION_RELEASE, avp.data);
    /* In an AAR it only subscribes to reports. */
    else if (avp.code == AVP_SPECIFIC_ACTION && message->event.procedure->topic != TOPIC_POLICY)
        set_cause(message, CODES_SPECIFIC_ACTION, avp.data);
}

static void read_request_type(CoreMessage *message, uint32_t type)
{
    if (type == CREDIT_INITIAL)
        message->event.procedure = &gx_initial;
    if (type == CREDIT_TERMINATION)
        message->event.procedure = &gx_termination;
}

static void read_avp(CoreMessage *message, Avp avp)
{
    Cursor data;
    Avp inner;
    switch (avp.code) {
    case AVP_SESSION_ID:
        message->session_id = cursor_rest(&avp.data);
        break;
    case AVP_USER_NAME:
        message->user = cursor_rest(&avp.data);
        break;
    case AVP_PUBLIC_IDENTITY:
        if (message->identity_count < CORE_IDENTITY_LIMIT)
            message->identities[message->identity_count++] = cursor_rest(&avp.data);
        break;
    case AVP_SUBSCRIPTION_ID:
        if (has_number(avp.data, AVP_SUBSCRIPTION_ID_TYPE, SUBSCRIPTION_IMSI) &&
            find_avp(avp.data, AVP_SUBSCRIPTION_ID_DATA, &data))
            message->user = cursor_rest(&data);
        break;
    case AVP_CALLED_STATION_ID:
        message->event.other_apn = !core_is_ims_apn(cursor_rest(&avp.data));
        break;
    case AVP_FRAMED_IP_ADDRESS:
        /* Some stacks write the type Address, which begins with the family. */
        cursor_slice(&avp.data, cursor_left(&avp.data) == 6 ? 2 : 0);
        core_add_address(message, (UeAddress){.address = cursor_address(&avp.data, 4)});
        break;
    case AVP_FRAMED_IPV6_PREFIX:
        read_prefix(message, avp.data);
        break;
    case AVP_CC_REQUEST_TYPE:
        read_request_type(message, cursor_u32(&avp.data));
        break;
    case AVP_MEDIA_COMPONENT_DESCRIPTION:
        while (next_avp(&avp.data, &inner))
            if (inner.code == AVP_MEDIA_SUB_COMPONENT)
                read_flows(message, inner.data);
        break;
    case AVP_RULE_INSTALL:
        while (next_avp(&avp.data, &inner))
            if (inner.code == AVP_RULE_DEFINITION)
                read_rule(message, inner.data);
        break;
    case AVP_RULE_REMOVE:
        add_named_rules(message, avp.data, (CoreBearer){.state = BEARER_RELEASED});
        break;
    case AVP_RULE_REPORT:
        read_report(message, avp.data);
        break;
    default:
        read_cause(message, avp);
    }
}

static const CoreProcedure *find_command(const Header *header)
{
    if (header->application == APPLICATION_CX)
        return core_find_procedure(cx, COUNT_OF(cx), header->command);
    if (header->application == APPLICATION_RX)
        return core_find_procedure(rx, COUNT_OF(rx), header->command);
    if (header->application == APPLICATION_GX)
        return core_find_procedure(gx, COUNT_OF(gx), header->command);
    return NULL;
}

/* Stacks disagree on which end of a description is the UE, so its address decides. */
static void note_ports(CoreMessage *message)
{
    for (size_t i = 0; i < message->filter_count; i++) {
        const PacketFilter *filter = &message->filters[i];
        bool local_is_ue = false;
        bool remote_is_ue = false;
        for (size_t k = 0; k < message->address_count; k++) {
            local_is_ue |= address_equal(&filter->local.address, &message->addresses[k].address);
            remote_is_ue |= address_equal(&filter->remote.address, &message->addresses[k].address);
        }
        if (!remote_is_ue)
            core_add_port(&message->event, filter->local.port);
        if (!local_is_ue && (remote_is_ue || filter->local.port))
            core_add_port(&message->event, filter->remote.port);
    }
}

size_t diameter_length(Slice bytes)
{
    bool broken = false;
    Cursor cursor = cursor_over(bytes, &broken);
    Header header = read_header(&cursor);
    /* 3GPP's applications are numbered from 2^24, and no command has more than 23 bits. */
    bool plausible = header.version == 1 && !(header.flags & FLAGS_RESERVED) &&
                     header.length >= DIAMETER_HEADER_SIZE && header.length % 4 == 0 &&
                     header.length <= MESSAGE_SIZE_LIMIT && header.command >= 256 &&
                     (header.command < 1024 || header.command >> 12 == 0x800) &&
                     (header.application >> 12 == 0 || header.application >> 12 == 0x1000);
    return plausible && !broken ? header.length : 0;
}

CoreReading diameter_read(Slice bytes, CoreMessage *message)
{
    size_t length = diameter_length(bytes);
    if (!length)
        return READ_MALFORMED;
    bool broken = false;
    Cursor cursor = cursor_over(bytes, &broken);
    Header header = read_header(&cursor);
    CoreEvent *event = &message->event;
    event->procedure = find_command(&header);
    if (!event->procedure)
        return READ_UNKNOWN;
    event->transaction = header.hop_by_hop;
    event->role = header.flags & FLAG_REQUEST ? ROLE_REQUEST : ROLE_ANSWER;
    Cursor avps = cursor_take(&cursor, length - DIAMETER_HEADER_SIZE);
    for (Avp avp; next_avp(&avps, &avp);)
        read_avp(message, avp);
    note_ports(message);

    CoreTopic topic = event->procedure->topic;
    if (event->role == ROLE_ANSWER &&
        (event->cause.list ? core_gravity(event->cause) != GRAVITY_SUCCESS
                           : header.flags & FLAG_ERROR))
        event->role = ROLE_REFUSAL;
    message->ends =
        event->role != ROLE_REQUEST && (header.application == APPLICATION_CX ||
                                        topic == TOPIC_POLICY_END || topic == TOPIC_SESSION_END);
    for (size_t i = 0; i < message->address_count; i++)
        message->addresses[i].is_new = topic == TOPIC_SESSION;
    return broken ? READ_MALFORMED : READ_DONE;
}

bool diameter_has_keys(Slice bytes)
{
    bool broken = false;
    Cursor cursor = cursor_over(bytes, &broken);
    Header header = read_header(&cursor);
    return !broken && header.version == 1 && header.command == MULTIMEDIA_AUTH &&
           !(header.flags & FLAG_REQUEST);
}

void diameter_find_keys(Slice bytes, DiameterKeysFound found, void *context)
{
    if (!diameter_has_keys(bytes))
        return;
    bool broken = false;
    Cursor avps = cursor_over(slice_skip(bytes, DIAMETER_HEADER_SIZE), &broken);
    Cursor ck;
    Cursor ik;
    for (Avp avp; next_avp(&avps, &avp);)
        if (avp.code == AVP_SIP_AUTH_DATA_ITEM &&
            find_avp(avp.data, AVP_CONFIDENTIALITY_KEY, &ck) &&
            find_avp(avp.data, AVP_INTEGRITY_KEY, &ik) && cursor_left(&ck) == DIAMETER_KEY_SIZE &&
            cursor_left(&ik) == DIAMETER_KEY_SIZE)
            found(context, cursor_rest(&ck), cursor_rest(&ik));
}
