/* Finds the fault of form, tag, CSeq or Max-Forwards for which a request had to be refused. */
#include "diagnose/misfit.h"

#include "diagnose/wording.h"
#include "sip/syntax.h"

static const Cause CAUSE_MALFORMED = {
    "malformed request", HEALTH_IMPAIRED,
    "find out whether its sender or a node on the way wrote it so"};
static const Cause CAUSE_WRONG_DIALOG = {
    "request outside its dialog", HEALTH_IMPAIRED,
    "check how its sender builds requests in a dialog (RFC 3261 12.2.1.1), and whether a node on "
    "the way rewrites From and To"};
static const Cause CAUSE_CSEQ_ORDER = {
    "CSeq out of order", HEALTH_IMPAIRED,
    "check how its sender counts CSeq in a dialog, PRACK and UPDATE included (RFC 3261 12.2.1.1)"};
static const Cause CAUSE_NO_HOPS_LEFT = {"Max-Forwards is 0", HEALTH_IMPAIRED,
                                         "check the value that its sender starts with"};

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

/* Any slip of grammar may earn a 400, but it does not explain another status. */
static const char *find_bad_syntax(const Diagnosis *diag, const LegMessage *request)
{
    SyntaxFault fault;
    if (!is_legible(request) || !sip_syntax_faults(request->sip, &fault, 1) ||
        (fault.line == request->sip->stray_line && (request->sip->wire->flags & WIRE_FROM_LOG)))
        return NULL;
    return JOIN(diag, "its ", fault.field, " should have ", fault.expected);
}

static bool explain_malformed(Diagnosis *diag, const LegMessage *request, unsigned status)
{
    if (status != 400 && status != 415 && status != 488 && status != 500)
        return false;
    const char *defect = find_defect(diag, request->sip);
    if (!defect && status == 400)
        defect = find_bad_syntax(diag, request);
    return defect &&
           diagnosis_blame(diag, CAUSE_MALFORMED, diagnosis_party(diag, request->from_ue),
                           frame_of(request), "%s from %s is malformed: %s",
                           say_message(diag, request), say_side(diag, request->from_ue), defect);
}

static bool makes_dialog(const LegMessage *response)
{
    return response->sip->status > 100 && response->sip->status < 300 && response->request &&
           response->request->initial && leg_method(response) == METHOD_INVITE &&
           is_legible(response) && sip_tag(response->sip, HEADER_TO).length;
}

/* The header of `request` whose tag is not as `response` made it; HEADER_OTHER if both are. */
static HeaderId wrong_tag(const LegMessage *request, const LegMessage *response)
{
    bool by_callee = request->from_ue == response->from_ue;
    if (!slice_equal_nocase(sip_tag(request->sip, HEADER_FROM),
                            sip_tag(response->sip, by_callee ? HEADER_TO : HEADER_FROM)))
        return HEADER_FROM;
    return slice_equal_nocase(sip_tag(request->sip, HEADER_TO),
                              sip_tag(response->sip, by_callee ? HEADER_FROM : HEADER_TO))
               ? HEADER_OTHER
               : HEADER_TO;
}

bool fits_its_dialog(const Diagnosis *diag, const LegMessage *request)
{
    const LegMessage *creator = request->dialog ? request->dialog->creator : NULL;
    if (creator && makes_dialog(creator) && wrong_tag(request, creator) == HEADER_OTHER)
        return true;
    for (const LegMessage *earlier = diag->leg->messages; earlier < request; earlier++)
        if (makes_dialog(earlier) && wrong_tag(request, earlier) == HEADER_OTHER)
            return true;
    return false;
}

static bool explain_wrong_tag(Diagnosis *diag, const LegMessage *request, const char *refused)
{
    const LegMessage *answer = diag->leg->messages;
    while (answer < request && !(makes_dialog(answer) && sip_is_success(answer->sip)))
        answer++;
    if (answer == request || fits_its_dialog(diag, request))
        return false;
    HeaderId id = wrong_tag(request, answer);
    const char *name = sip_header_info[id].name.data;
    const char *fault = sip_tag(request->sip, id).length
                            ? JOIN(diag, "a ", name, " tag that is not the one of the dialog in ",
                                   say_place(diag, answer->sip->wire))
                            : JOIN(diag, "no ", name, " tag");
    return diagnosis_blame(diag, CAUSE_WRONG_DIALOG, diagnosis_party(diag, request->from_ue),
                           frame_of(request), "%s from %s has %s, %s", say_message(diag, request),
                           say_side(diag, request->from_ue), fault, refused);
}

/* RFC 3261 12.2.2 */
static bool explain_cseq(Diagnosis *diag, const LegMessage *request, const char *refused)
{
    const LegMessage *previous = request->previous_request;
    if (!previous || !request->sip->has_cseq || !previous->sip->has_cseq ||
        request->sip->cseq > previous->sip->cseq)
        return false;
    /* Two requests that were sent together may have changed places on the way. */
    bool overtaken =
        request->sip->cseq < previous->sip->cseq && comes_within(previous, request, SECOND);
    return diagnosis_blame(
        diag, CAUSE_CSEQ_ORDER, overtaken ? PARTY_UNKNOWN : diagnosis_party(diag, request->from_ue),
        frame_of(request), "%s from %s has CSeq %s, which is not above the %s of %s, %s",
        say_message(diag, request), say_side(diag, request->from_ue),
        say_number(diag, request->sip->cseq), say_number(diag, previous->sip->cseq),
        say_message(diag, previous), refused);
}

static bool explain_due_refusal(Diagnosis *diag, const LegMessage *response)
{
    const LegMessage *request = response->request;
    const char *refused = JOIN(diag, "so ", say_side(diag, response->from_ue),
                               " rightly refused it with ", say_status(diag, response));
    uint64_t hops = 0;
    switch (response->sip->status) {
    case 481:
        return request->sip->method != METHOD_CANCEL && explain_wrong_tag(diag, request, refused);
    case 400:
    case 500:
        return !request->initial && explain_cseq(diag, request, refused);
    case 483:
        return sip_number(request->sip, HEADER_MAX_FORWARDS, &hops) && !hops &&
               sip_values(request->sip, HEADER_VIA)->count == 1 &&
               diagnosis_blame(diag, CAUSE_NO_HOPS_LEFT, diagnosis_party(diag, request->from_ue),
                               frame_of(request), "%s from %s starts with Max-Forwards 0, %s",
                               say_message(diag, request), say_side(diag, request->from_ue),
                               refused);
    default:
        return false;
    }
}

bool explain_misfit(Diagnosis *diag, const LegMessage *response)
{
    const LegMessage *request = response->request;
    if (request && explain_malformed(diag, request, response->sip->status))
        return true;
    if (!request || !is_legible(request) || !explain_due_refusal(diag, response))
        return false;
    /* That sentence has told the refusal already. */
    if (response == diag->refusal && diag->kind != KIND_CALL)
        diag->ending = "";
    return true;
}
