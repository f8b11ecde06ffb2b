/* Compares the request line and the headers of a request on two hops. */
#include "diagnose/path/changes.h"

#include "diagnose/path/sdp_changes.h"
#include "diagnose/wording.h"
#include "sip/uri.h"

const char *changes_add(const Diagnosis *diag, Changes *changes, const char *text)
{
    if (changes->count <= CHANGE_LIMIT) {
        const char *kept = changes->count < CHANGE_LIMIT ? text : "made further changes";
        *ARENA_APPEND(diag->arena, changes->items, changes->count) = kept;
    }
    return text;
}

const char *say_with_and(const Diagnosis *diag, const char *list)
{
    const char *comma = strrchr(list, ',');
    if (!comma)
        return list;
    return JOIN(diag, arena_string(diag->arena, (Slice){list, (size_t)(comma - list)}), " and",
                comma + 1);
}

/* What RFC 3261 16.6 and TS 24.229 have nodes add, remove or rewrite in every request. */
static bool is_routine(const SipHeader *header, bool added)
{
    switch (header->id) {
    case HEADER_VIA:
    case HEADER_ROUTE:
    case HEADER_RECORD_ROUTE:
    case HEADER_PATH:
    case HEADER_MAX_FORWARDS:
    case HEADER_CONTENT_LENGTH:
    case HEADER_CONTENT_TYPE:
    case HEADER_SECURITY_VERIFY:
    case HEADER_SECURITY_CLIENT:
    case HEADER_P_ACCESS_NETWORK_INFO:
    case HEADER_P_CHARGING_VECTOR:
    case HEADER_P_VISITED_NETWORK_ID:
    case HEADER_P_PREFERRED_IDENTITY:
    case HEADER_P_PREFERRED_SERVICE:
    case HEADER_P_ASSERTED_SERVICE:
    case HEADER_P_CALLED_PARTY_ID:
    case HEADER_USER_AGENT:
    case HEADER_SUPPORTED: /* these three are compared tag by tag */
    case HEADER_REQUIRE:
    case HEADER_PROXY_REQUIRE:
        return true;
    case HEADER_P_ASSERTED_IDENTITY:
        return added;
    default:
        return slice_starts_nocase(header->name, SLICE("P-Charging-")) ||
               slice_equal_nocase(header->name, SLICE("P-Served-User"));
    }
}

static bool has_header(const SipMessage *message, const SipHeader *header)
{
    if (header->id != HEADER_OTHER)
        return message->first[header->id];
    for (size_t i = 0; i < message->header_count; i++)
        if (slice_equal_nocase(message->headers[i].name, header->name))
            return true;
    return false;
}

static void compare_names(const Diagnosis *diag, Changes *changes, const SipMessage *with,
                          const SipMessage *without, bool added)
{
    const char *list = "";
    for (size_t i = 0; without->headers_whole && i < with->header_count; i++) {
        const SipHeader *header = &with->headers[i];
        if (header->name.length && !is_routine(header, added) && !has_header(without, header))
            list = say_also(diag, list,
                            say_text(diag, header->id == HEADER_OTHER
                                               ? header->name
                                               : sip_header_info[header->id].name));
    }
    if (*list)
        changes_add(diag, changes,
                    JOIN(diag, added ? "added " : "removed ", say_with_and(diag, list)));
}

static const char *say_tags_only_in(const Diagnosis *diag, SipMessage *with, SipMessage *without,
                                    HeaderId id)
{
    const char *list = "";
    SipValues *tags = sip_values(with, id);
    if (tags->damaged || !without->headers_whole || sip_values(without, id)->damaged)
        return list;
    for (size_t i = 0; i < tags->count; i++) {
        Slice tag = tags->items[i].text;
        if (tag.length && !sip_has_token(without, id, tag) &&
            !slice_equal_nocase(tag, SLICE("sec-agree")) && !slice_equal_nocase(tag, SLICE("path")))
            list = say_also(diag, list, say_text(diag, tag));
    }
    return say_with_and(diag, list);
}

static void compare_tags(const Diagnosis *diag, Changes *changes, SipMessage *in, SipMessage *out,
                         HeaderId id)
{
    const char *name = sip_header_info[id].name.data;
    const char *removed = say_tags_only_in(diag, in, out, id);
    const char *added = say_tags_only_in(diag, out, in, id);
    if (*removed)
        removed = changes_add(diag, changes, JOIN(diag, "removed ", removed, " from ", name));
    if (*added)
        added = changes_add(diag, changes, JOIN(diag, "added ", added, " to ", name));
    const char *harmful = id == HEADER_SUPPORTED ? removed : added;
    if (*harmful)
        changes->of_extensions = harmful;
}

static void add_new_value(const Diagnosis *diag, Changes *changes, const char *name, Slice value)
{
    changes_add(diag, changes, JOIN(diag, "changed ", name, " to ", say_text(diag, value)));
}

static void compare_values(const Diagnosis *diag, Changes *changes, SipMessage *in, SipMessage *out)
{
    static const HeaderId ids[] = {HEADER_FROM,    HEADER_TO,     HEADER_P_ASSERTED_IDENTITY,
                                   HEADER_EXPIRES, HEADER_MIN_SE, HEADER_SESSION_EXPIRES};
    for (size_t i = 0; i < COUNT_OF(ids); i++) {
        HeaderId id = ids[i];
        if (!in->first[id] || !out->first[id] ||
            slice_equal(sip_header_text(in, id), sip_header_text(out, id)) ||
            sip_values(in, id)->damaged || sip_values(out, id)->damaged)
            continue;
        const SipEntry *before = sip_first(in, id);
        const SipEntry *after = sip_first(out, id);
        if (sip_header_info[id].grammar != GRAMMAR_ADDRESS)
            add_new_value(diag, changes, sip_header_info[id].name.data, sip_header_text(out, id));
        else if (before->valid && after->valid && !sip_identity_equal(&before->uri, &after->uri))
            add_new_value(diag, changes, sip_header_info[id].name.data, after->uri.text);
    }
}

Changes changes_of(const Diagnosis *diag, const Relay *relay)
{
    Changes changes = {0};
    if (!relay->parent)
        return changes;
    SipMessage *in = relay->parent->request;
    SipMessage *out = relay->request;
    compare_sdp(diag, &changes, in, out);
    if (!slice_equal(in->request_uri, out->request_uri) && !sip_line_damaged(in, 1) &&
        !sip_line_damaged(out, 1))
        add_new_value(diag, &changes, "the Request-URI", out->request_uri);
    compare_values(diag, &changes, in, out);
    compare_tags(diag, &changes, in, out, HEADER_SUPPORTED);
    compare_tags(diag, &changes, in, out, HEADER_REQUIRE);
    compare_tags(diag, &changes, in, out, HEADER_PROXY_REQUIRE);
    compare_names(diag, &changes, in, out, false);
    compare_names(diag, &changes, out, in, true);
    return changes;
}
