/* Reads identities (TS 23.003 13) and P-Access-Network-Info (TS 24.229 7.2A.4). */
#include "session/phone.h"

enum { MESSAGES_CONSULTED = 16, SHORTEST_IMSI = 14, LONGEST_IMSI = 15 };

static bool all_digits(Slice text)
{
    for (size_t i = 0; i < text.length; i++)
        if (!ascii_is_digit(text.data[i]))
            return false;
    return text.length;
}

/* An identity made from the IMSI repeats its country code in the domain. */
static bool is_imsi(Slice user, Slice host)
{
    if (user.length < SHORTEST_IMSI || user.length > LONGEST_IMSI || !all_digits(user))
        return false;
    Slice country = slice_skip(slice_find_nocase(host, SLICE(".mcc")), 4);
    return country.data && slice_starts(country, slice_take(user, 3));
}

static bool is_number(Slice user)
{
    size_t digits = 0;
    for (size_t i = user.length && user.data[0] == '+'; i < user.length; i++) {
        digits += ascii_is_digit(user.data[i]);
        if (!ascii_is_digit(user.data[i]) && user.data[i] != '-' && user.data[i] != '.')
            return false;
    }
    return digits;
}

static void add_identity(Phone *phone, const SipUri *uri)
{
    Slice rest = uri->user;
    Slice user = slice_cut(&rest, ';');
    if (!user.length || slice_equal_nocase(user, SLICE("anonymous")))
        return;
    if (is_imsi(user, uri->host))
        phone->imsi = phone->imsi.data ? phone->imsi : user;
    /* So many digits without a plus may be an IMSI in a private domain. */
    else if (!phone->number.data && (user.length < SHORTEST_IMSI || !all_digits(user)) &&
             is_number(user))
        phone->number = user;
    for (size_t i = 0; i < phone->identity_count; i++)
        if (slice_equal(phone->identities[i], uri->text))
            return;
    if (phone->identity_count < PHONE_IDENTITY_LIMIT)
        phone->identities[phone->identity_count++] = uri->text;
}

static void add_identities(Phone *phone, SipMessage *message, HeaderId id)
{
    if (!message->first[id])
        return;
    SipValues *values = sip_values(message, id);
    for (size_t i = 0; !values->damaged && i < values->count && i < PHONE_IDENTITY_LIMIT; i++)
        add_identity(phone, &sip_entry(message, &values->items[i])->uri);
}

static void add_private_identity(Phone *phone, SipMessage *request)
{
    if (phone->private_identity.length || !request->first[HEADER_AUTHORIZATION])
        return;
    Slice host = phone->private_identity =
        sip_header_param(request, HEADER_AUTHORIZATION, SLICE("username"));
    Slice user = slice_cut(&host, '@');
    if (is_imsi(user, host))
        phone->imsi = user;
}

static Slice access_name(Slice type)
{
    if (slice_starts_nocase(type, SLICE("3GPP-E-UTRAN")))
        return SLICE("VoLTE");
    if (slice_starts_nocase(type, SLICE("3GPP-NR")))
        return SLICE("VoNR");
    bool wifi = slice_starts_nocase(type, SLICE("IEEE-802.11")) ||
                slice_equal_nocase(type, SLICE("3GPP-WLAN"));
    return wifi ? SLICE("VoWiFi") : type;
}

static void add_access(Phone *phone, SipMessage *message)
{
    if (phone->access.length || !message->first[HEADER_P_ACCESS_NETWORK_INFO] ||
        sip_values(message, HEADER_P_ACCESS_NETWORK_INFO)->damaged)
        return;
    const SipEntry *info = sip_first(message, HEADER_P_ACCESS_NETWORK_INFO);
    phone->access = access_name(info->token);
    phone->cell = sip_param(info->params, SLICE("utran-cell-id-3gpp"));
    if (!phone->cell.data)
        phone->cell = sip_param(info->params, SLICE("i-wlan-node-id"));
}

/* To then names the party that was called first. */
static bool was_diverted(const SipMessage *request)
{
    for (size_t i = 0; i < request->header_count; i++)
        if (slice_equal_nocase(request->headers[i].name, SLICE("History-Info")) ||
            slice_equal_nocase(request->headers[i].name, SLICE("Diversion")))
            return true;
    return false;
}

/* Many phones take the IMSI for the user of their contact. */
static void add_imsi_of_contact(Phone *phone, const LegMessage *request)
{
    SipMessage *sip = request->sip;
    Slice user = request->from_ue ? sip_first(sip, HEADER_CONTACT)->uri.user
                                  : sip_request_uri(sip)->uri.user;
    if (is_imsi(user, sip_first(sip, request->from_ue ? HEADER_FROM : HEADER_TO)->uri.host))
        phone->imsi = user;
}

static void add_message(Phone *phone, const LegMessage *message)
{
    SipMessage *sip = message->sip;
    if (message->from_ue)
        add_access(phone, sip);
    if (sip->method == METHOD_REGISTER)
        add_identities(phone, sip, sip->status ? HEADER_P_ASSOCIATED_URI : HEADER_TO);
    if (message->initial && message->from_ue) {
        add_private_identity(phone, sip);
        add_identities(phone, sip, HEADER_P_PREFERRED_IDENTITY);
        add_identities(phone, sip, HEADER_FROM);
    } else if (message->initial) {
        add_identities(phone, sip, HEADER_P_CALLED_PARTY_ID);
        if (!phone->identity_count && !was_diverted(sip))
            add_identities(phone, sip, HEADER_TO);
    }
    if (message->initial && !phone->imsi.data)
        add_imsi_of_contact(phone, message);
}

Phone leg_phone(const Leg *leg)
{
    Phone phone = {0};
    if (!leg->has_ue)
        return phone;
    if (leg->registration.accept) {
        add_identities(&phone, leg->registration.accept, HEADER_P_ASSOCIATED_URI);
        add_private_identity(&phone, leg->registration.request);
        add_identities(&phone, leg->registration.request, HEADER_TO);
    }
    for (size_t i = 0; i < leg->count && i < MESSAGES_CONSULTED; i++)
        add_message(&phone, &leg->messages[i]);
    return phone;
}
