/* Error responses: what they say, and whether the request gave cause. */
#include "diagnose/refusal.h"

#include "diagnose/core_path.h"
#include "diagnose/reason.h"
#include "diagnose/refused_offer.h"
#include "diagnose/status.h"
#include "diagnose/wording.h"
#include "sip/body.h"

static const Cause CAUSE_REFUSED = {"refused", HEALTH_IMPAIRED,
                                    "look in the log of the node that refused it"};
static const Cause CAUSE_MALFORMED = {
    "malformed request", HEALTH_IMPAIRED,
    "find out whether its sender or a node on the way wrote it so"};

/* A BYE this soon after a refused request is taken for its consequence. */
#define CONSEQUENCE_TIME (5 * SECOND)

static const char *say_header(const Diagnosis *diag, const LegMessage *response, HeaderId id)
{
    Slice value = sip_header_text(response->sip, id);
    if (!value.length)
        return "";
    return JOIN(diag, ", ", sip_header_info[id].name.data, ": ", say_text(diag, value));
}

/* The code and text, without the host that RFC 3261 20.43 puts between them. */
static const char *say_warning(const Diagnosis *diag, const LegMessage *response)
{
    Slice rest = sip_header_text(response->sip, HEADER_WARNING);
    Slice code = slice_next_word(&rest);
    Slice text = slice_find(rest, SLICE("\""));
    if (!text.data)
        return "";
    return JOIN(diag, ", Warning: ", say_text(diag, code), " ", say_text(diag, text));
}

/* The text of the first such element of a 3GPP IM CN subsystem body (TS 24.229 7.6), or absent. */
static Slice ims_element(Slice body, Slice start_tag)
{
    Slice rest = slice_skip(slice_find(body, start_tag), start_tag.length);
    return slice_trim(slice_cut(&rest, '<'));
}

static const char *say_ims_body(const Diagnosis *diag, const LegMessage *response)
{
    Slice start = SLICE("<alternative-service");
    Slice body = slice_find(sip_part_with(response->sip, start), start);
    if (!body.data)
        return "";
    Slice reason = ims_element(body, SLICE("<reason>"));
    const char *said = "; its body names an alternative service";
    if (slice_find(body, SLICE("restoration")).data)
        said = "; its body asks for restoration by a new registration";
    else if (slice_find(body, SLICE("emergency-registration")).data)
        said = "; its body asks for an emergency registration and an emergency call";
    else if (slice_find(body, SLICE("emergency")).data)
        said = "; its body asks for an emergency call";
    return reason.length ? JOIN(diag, said, " (\"", say_text(diag, reason), "\")") : said;
}

const char *say_refusal(const Diagnosis *diag, const LegMessage *response)
{
    unsigned status = response->sip->status;
    const char *origin = say_origin(diag, response);
    const char *last_hop = response->request && (status == 408 || status == 480 || status >= 500)
                               ? say_last_hop(diag, response->request)
                               : "";
    return JOIN(diag, "by ", say_sender(diag, response), " with ", say_status(diag, response),
                say_header(diag, response, HEADER_RETRY_AFTER),
                say_header(diag, response, HEADER_UNSUPPORTED),
                status == 421 ? say_header(diag, response, HEADER_REQUIRE) : "",
                say_warning(diag, response), say_reason(diag, response),
                say_ims_body(diag, response), origin, last_hop);
}

bool refused_by_user(const Diagnosis *diag)
{
    const LegMessage *refusal = diag->refusal;
    if (!refusal || diag->kind != KIND_CALL)
        return false;
    unsigned status = refusal->sip->status;
    Claim claim = reason_claim(refusal);
    if (claim == CLAIM_USER && reason_is(refusal, SLICE("Q.850"), Q850_BUSY))
        return true;
    if (status == 408 || status == 480)
        return claim <= CLAIM_TIMER &&
               (diag->ringing || claim == CLAIM_USER || claim == CLAIM_NO_ANSWER ||
                (status == 480 && refusal->from_ue && diag->leg->has_ue));
    return status_info(status)->blame == BLAME_NOBODY && claim < CLAIM_FAILURE;
}

/* What is wrong with the form of a request; NULL if nothing is, or the trace cannot tell. */
static const char *find_defect(const Diagnosis *diag, const SipMessage *sip)
{
    static const HeaderId mandatory[] = {HEADER_VIA, HEADER_FROM, HEADER_TO, HEADER_CSEQ,
                                         HEADER_MAX_FORWARDS};
    if (sip->multipart_broken)
        return "its Content-Type says multipart, but the body has no such boundary";
    if (!sip->headers_whole || (sip->wire->flags & WIRE_FROM_LOG))
        return NULL;
    if (sip->stray_line)
        return JOIN(diag, "line ", say_number(diag, sip->stray_line), " of it is no header");
    for (size_t i = 0; i < COUNT_OF(mandatory); i++) {
        const SipHeader *header = sip_header(sip, mandatory[i]);
        const HeaderInfo *info = &sip_header_info[mandatory[i]];
        if (!header || (header->next && info->occurs == OCCURS_ONCE))
            return JOIN(diag, header ? "it has a second " : "it has no ", info->name.data,
                        " header");
    }
    if (sip->method == METHOD_INVITE && !sip_header(sip, HEADER_CONTACT))
        return "it has no Contact header";
    uint64_t length = 0;
    if (sip->body_whole && sip_number(sip, HEADER_CONTENT_LENGTH, &length) &&
        length != sip->body_length)
        return "its Content-Length is not the length of its body";
    if (sip->body_whole && length && !sip_header(sip, HEADER_CONTENT_TYPE))
        return "it has a body but no Content-Type";
    return NULL;
}

/* A field in which the request fails its step, as a lead; "" if it fails none. */
static const char *say_failed_step(const Diagnosis *diag, const LegMessage *request)
{
    const Result *result = diag->result;
    for (size_t i = 0; request && i < result->step_count; i++) {
        const StepResult *step = &result->steps[i];
        if (step->verdict != VERDICT_FAIL || step->message_index == NO_MESSAGE ||
            result->messages[step->message_index].text.data != request->sip->wire->text.data)
            continue;
        for (size_t k = 0; k < step->check_count; k++)
            if (step->checks[k].verdict == VERDICT_FAIL)
                return JOIN(diag, "; the request also fails step ", step->id, " in ",
                            step->checks[k].requirement->field, ", which may be why");
    }
    return "";
}

static Party refuser(const Diagnosis *diag, const LegMessage *response, const StatusInfo *info)
{
    if (info->blame == BLAME_UNCLEAR)
        return PARTY_UNKNOWN;
    if (!diag->leg->has_ue && info->blame == BLAME_SERVER)
        return PARTY_NETWORK;
    return diagnosis_party(diag, response->from_ue);
}

static void adapt_to_register(Diagnosis *diag, const LegMessage *response, const char *subject)
{
    unsigned status = response->sip->status;
    if (status != 403 && status != 404 && status != 480 && status < 600)
        return;
    bool unchallenged = response->request && !diagnosis_previous_attempt(diag, response->request);
    diag->evidence =
        JOIN(diag, subject, unchallenged ? " came before any challenge, which" : "",
             status == 403 || status == 404
                 ? " suggests that the subscriber is unknown, barred or not allowed to roam"
                 : " suggests that no registrar or HSS could serve the subscriber");
    diag->advice = "check the identities and the domain in the REGISTER against the subscription "
                   "in the HSS or the registrar";
}

/* A Reason that names a failure says more than the status that carries it. */
static void adapt_to_reason(Diagnosis *diag, const LegMessage *response, const char *subject)
{
    Claim claim = reason_claim(response);
    if (claim == CLAIM_BEARER) {
        diag->evidence =
            JOIN(diag, subject, " is put down by its sender to the media bearer or its QoS");
        diag->advice = status_info(580)->advice;
    } else if (claim >= CLAIM_TIMER && reason_is(response, SLICE("Q.850"), ANY_CAUSE)) {
        diag->evidence = JOIN(diag, subject,
                              " carries a Q.850 cause, which suggests that it comes "
                              "from a gateway or a circuit-switched network");
        diag->advice =
            "look for that cause in the gateway's log, and check the number and its route";
    } else if (claim >= CLAIM_FAILURE &&
               status_info(response->sip->status)->blame == BLAME_NOBODY) {
        diag->evidence = JOIN(diag, diag->evidence, ", but its Reason names a failure");
    }
}

bool explain_refusal(Diagnosis *diag, const LegMessage *response)
{
    const LegMessage *request = response->request;
    unsigned status = response->sip->status;
    const StatusInfo *info = status_info(status);
    const char *subject = JOIN(diag, "the ", say_number(diag, status));
    if (response != diag->refusal)
        subject = JOIN(diag, "the ", say_method(diag, response), " was refused ",
                       say_refusal(diag, response), "; ", subject);

    bool of_form = status == 400 || status == 415 || status == 488 || status == 500;
    const char *defect = request && of_form ? find_defect(diag, request->sip) : NULL;
    if (defect)
        return diagnosis_blame(diag, CAUSE_MALFORMED, diagnosis_party(diag, request->from_ue),
                               frame_of(request), "%s from %s is malformed: %s",
                               say_message(diag, request), say_side(diag, request->from_ue),
                               defect);
    if ((status == 488 || status == 606) && request && request->sip->sdp)
        return explain_refused_offer(diag, response, subject);

    bool of_content = status == 400 || status == 403 || status == 420 || status == 421 ||
                      status == 481 || status == 483 || status == 494;
    const char *lead = of_content ? say_failed_step(diag, request) : "";

    diagnosis_blame(diag, CAUSE_REFUSED, refuser(diag, response, info), frame_of(response),
                    "%s %s%s", subject, info->meaning, lead);
    diag->outcome->cause = JOIN(diag, diag->outcome->cause, " with ", say_number(diag, status));
    diag->ending_is_cause = response == diag->refusal;
    if (info->advice)
        diag->advice = info->advice;
    if (leg_method(response) == METHOD_REGISTER)
        adapt_to_register(diag, response, subject);
    else
        adapt_to_reason(diag, response, subject);
    return true;
}

/* The request is to be sent again, or was withdrawn. */
static bool is_passing(const LegMessage *response)
{
    unsigned status = response->sip->status;
    return status == 401 || status == 407 || status == 422 || status == 423 || status == 487 ||
           status == 491 || (status == 500 && sip_header(response->sip, HEADER_RETRY_AFTER));
}

bool crossed_bye(const Diagnosis *diag, const LegMessage *response)
{
    if (leg_method(response) != METHOD_BYE || response->sip->status != 481)
        return false;
    const Dialog *dialog = response->dialog;
    const LegMessage *other = dialog ? dialog->last_request[response->from_ue] : NULL;
    return (other && other->sip->method == METHOD_BYE) || diag->cancel;
}

bool detect_refusal(Diagnosis *diag)
{
    const LegMessage *refusal = diag->refusal;
    if (!refusal || diagnosis_closer(diag) != refusal || refused_by_user(diag) ||
        crossed_bye(diag, refusal))
        return false;
    bool in_dialog = diag->kind == KIND_HOLD || diag->kind == KIND_RELEASE;
    return !(in_dialog && is_passing(refusal)) && explain_refusal(diag, refusal);
}

static bool broke_call(const Diagnosis *diag, const LegMessage *response)
{
    if (diag->kind != KIND_CALL)
        return true;
    SipMethod method = leg_method(response);
    if (method != METHOD_INVITE && method != METHOD_UPDATE && method != METHOD_PRACK &&
        method != METHOD_BYE)
        return false;
    if (!diag->succeeded)
        return !(diag->ringing && diag->ringing > response) && !refused_by_user(diag) &&
               response->sip->status != 580;
    if (diag->accept && response < diag->accept)
        return false;
    return method == METHOD_BYE || response->sip->status == 481 || response->sip->status == 408 ||
           (comes_within(response, diag->bye, CONSEQUENCE_TIME) &&
            reason_claim(diag->bye) != CLAIM_USER);
}

bool detect_refusal_in_dialog(Diagnosis *diag)
{
    const LegMessage *closer = diagnosis_closer(diag);
    const LegMessage *response = diag->request ? diag->request : diag->first;
    for (; response < diag->end; response++) {
        const LegMessage *request = response->request;
        if (response->sip->status < 400 || !request || request == diag->request ||
            request->sip->method == METHOD_CANCEL || is_passing(response) ||
            diagnosis_other_fork(diag, response) || crossed_bye(diag, response) ||
            (closer && response > closer && request != closer))
            continue;
        if (broke_call(diag, response)) {
            explain_refusal(diag, response);
            if (comes_within(response, diag->bye, CONSEQUENCE_TIME))
                diagnosis_note_drop(diag, request);
            return true;
        }
        if (!diag->aside)
            diagnosis_aside(diag, "%s from %s got %s, and the call went on",
                            say_message(diag, request), say_side(diag, request->from_ue),
                            say_status(diag, response));
    }
    return false;
}
