/* The detectors, by file. Each story lists those that apply to it, the root causes first. */
#pragma once

#include "diagnose/story.h"

/* transport.c */
bool detect_transport_error(Story *story);

/* silence.c */
bool detect_no_response(Story *story);
bool detect_response_unheard(Story *story);
bool detect_stall(Story *story);

/* security.c */
bool detect_exposed_keys(Story *story);
bool detect_no_common_algorithm(Story *story);
bool detect_security_headers(Story *story);
bool detect_wrong_ports(Story *story);

/* challenge.c */
bool detect_sequence_number(Story *story);
bool detect_challenge_failure(Story *story);
bool detect_short_interval(Story *story);
/* Whether the request answers a challenge. */
bool has_credentials(const LegMessage *request);
/* "; the first INVITE got 407 ... and was retried ...", or "" if there was one attempt. */
const char *say_retry(const Story *story);

/* acknowledgement.c */
bool detect_prack_failure(Story *story);
bool detect_ack_failure(Story *story);

/* preconditions.c */
bool detect_unmet_preconditions(Story *story);

/* negotiation.c */
bool detect_disagreement(Story *story);
bool detect_unanswered_offer(Story *story);

/* rtp.c */
bool detect_never_two_way(Story *story);
bool detect_one_way_rtp(Story *story);

/* release.c */
bool detect_session_expiry(Story *story);
bool detect_release_at_once(Story *story);
bool detect_claimed_failure(Story *story);

/* refusal.c */
bool detect_refusal(Story *story);
bool detect_refusal_in_dialog(Story *story);
/* Blames for an error response, which need not be the story's own refusal. */
bool explain_refusal(Story *story, const LegMessage *response);
/* Whether the call was refused by a user's choice, or rang out. */
bool refused_by_user(const Story *story);
/* "by the network with 403 Forbidden (frame 2)", with all that the response says of itself. */
const char *say_refusal(const Story *story, const LegMessage *response);

/* refused_offer.c: `subject` names the response and is followed by a verb. */
bool explain_refused_offer(Story *story, const LegMessage *response, const char *subject);

/* core_path.c: clauses that begin with "; ", or "" if the trace shows no other hop. */
const char *say_origin(const Story *story, const LegMessage *message);
const char *say_last_hop(const Story *story, const LegMessage *request);

/* The stories: each sets the state and the ending, and asks its detectors. */
void tell_call(Story *story);
void tell_registration(Story *story);
void tell_hold(Story *story);
void tell_release(Story *story);
void tell_sms(Story *story);
/* exchange_story.c: the state and ending of a request that did not succeed. */
void tell_failed_request(Story *story, const char *what);
