#include "diagnose/cause.h"

const CauseInfo outcome_causes[CAUSE_COUNT] = {
    [CAUSE_ICMP_ERROR] = {"ICMP error", "check that the peer listens on that address and port, "
                                        "and the routes, MTU and firewalls on the way"},
    [CAUSE_TCP_RESET] = {"TCP reset", "look in the log of the side that reset the connection, and "
                                      "for a firewall or NAT that may have done it in its name"},
    [CAUSE_NO_RESPONSE] = {"no response",
                           "capture at the receiver to see whether the request arrives; if not, "
                           "check the radio link, the IPsec associations and IP fragmentation"},
    [CAUSE_RESPONSE_UNHEARD] = {"response not received",
                                "check the way back: the Via address and port, NAT, the IPsec "
                                "associations and the radio link"},
    [CAUSE_STALLED] = {"set-up stalled", "follow the INVITE toward the called party: routing, "
                                         "paging and application servers"},
    [CAUSE_REFUSED] = {"refused", "look in the log of the node that refused it"},
    [CAUSE_MALFORMED] = {"malformed request",
                         "find out whether its sender or a node on the way wrote it so"},
    [CAUSE_NO_RETRY] = {"no valid retry", "look in the sender's log for how it took the response"},
    [CAUSE_KEYS_EXPOSED] = {"CK and IK sent to the UE",
                            "check the P-CSCF's IPsec configuration, and treat these keys as "
                            "disclosed"},
    [CAUSE_NO_COMMON_ALGORITHM] = {"no common IPsec algorithm",
                                   "enable a common pair of alg and ealg in the phone's carrier "
                                   "settings or on the P-CSCF"},
    [CAUSE_SECURITY_HEADERS] = {"security agreement broken",
                                "check the IPsec (sec-agree) settings of both sides, and whether "
                                "a node on the way rewrites these headers"},
    [CAUSE_WRONG_PORTS] = {"outside the protected ports",
                           "check that the sender set up the IPsec security associations and "
                           "still uses them"},
    [CAUSE_SEQUENCE_NUMBER] = {"AKA sequence number rejected",
                               "compare the SQN in the HSS with the SIM's, and check that the "
                               "S-CSCF passes auts on to the HSS"},
    [CAUSE_CHALLENGE_REJECTED] = {"challenge rejected",
                                  "compare K, OP or OPc and AMF on the SIM and in the HSS"},
    [CAUSE_CHALLENGE_UNANSWERED] = {"challenge unanswered",
                                    "look in the sender's log for an authentication or IPsec "
                                    "error, and check that the capture includes ESP and all ports"},
    [CAUSE_CHALLENGE_REPEATS] = {"challenge repeats",
                                 "compare the key or password, user name, realm and algorithm on "
                                 "both sides, and check how long a nonce lasts"},
    [CAUSE_CREDENTIALS_REFUSED] = {"credentials refused",
                                   "compare the key (K, OPc) or password and the identities on "
                                   "both sides, and check that the subscriber is not barred"},
    [CAUSE_DEREGISTERED] = {"de-registered by the network",
                            "look in the S-CSCF and the HSS for why the registration was ended"},
    [CAUSE_PRACK_MISSING] = {"PRACK missing", "look in the caller's log for whether the response "
                                              "arrived, and how its RSeq and Require were taken"},
    [CAUSE_PRACK_MISMATCH] = {"PRACK does not match",
                              "check how the caller builds a PRACK (RFC 3262 7.2)"},
    [CAUSE_ACK_MISSING] = {"ACK missing",
                           "check that the response reaches the sender of the INVITE, and that "
                           "its Contact and Record-Route can be reached from there"},
    [CAUSE_ACK_MISMATCH] = {"ACK does not match",
                            "check how its sender builds requests in a dialog (RFC 3261 12.2.1.1)"},
    [CAUSE_ACK_UNHEARD] = {"ACK not received",
                           "follow the ACK hop by hop along the Route to the Contact"},
    [CAUSE_PRECONDITIONS] = {"preconditions not met",
                             "this suggests that the dedicated bearer or QoS flow (QCI or 5QI 1) "
                             "was not set up: check Rx or N5, the PCRF or PCF, and the radio side"},
    [CAUSE_OFFER_REFUSED] = {"offer refused", "compare the offer with the codecs and media "
                                              "settings of the side that refused it"},
    [CAUSE_NO_ANSWER_SDP] = {"offer not answered",
                             "look for a node that drops the SDP body, or for the answerer's "
                             "media error"},
    [CAUSE_AUDIO_DECLINED] = {"audio declined",
                              "compare the offer with the answerer's codecs and media settings"},
    [CAUSE_CODEC] = {"no common codec", "expect no media; check the answerer's codec list, and "
                                        "any node that rewrites SDP or should transcode"},
    [CAUSE_OCTET_ALIGN] = {"octet-align differs",
                           "expect garbled audio or silence; check the answerer's AMR payload "
                           "format setting (RFC 4867 8.3.1)"},
    [CAUSE_MODE_SET] = {"mode-set differs", "audio may drop out; check the answerer's AMR mode "
                                            "settings (RFC 4867 8.3.1)"},
    [CAUSE_DIRECTION] = {"direction differs",
                         "expect one-way audio or a hold that does not work; check how the "
                         "answerer handles the direction attribute (RFC 3264 6.1)"},
    [CAUSE_ADDRESS_FAMILY] = {"address family differs",
                              "expect no media; check the IPv4 and IPv6 interworking of the media "
                              "gateway or SBC"},
    [CAUSE_NEVER_TWO_WAY] = {"audio never two-way",
                             "unless this was an announcement, expect one-way audio or silence; "
                             "find out why that side sent no new offer with sendrecv"},
    [CAUSE_ONE_WAY_RTP] = {"one-way RTP",
                           "if the capture sees both directions of the media, check the bearer's "
                           "packet filters, NAT, firewalls and the media gateway"},
    [CAUSE_SESSION_EXPIRED] = {"session timer expired",
                               "check the session timer settings of both sides (RFC 4028 10)"},
    [CAUSE_RELEASED_AT_ONCE] = {"released right after the answer",
                                "look in the log of the side that released it, first at the SDP "
                                "negotiation, the media resources and charging"},
    [CAUSE_MEDIA_TIMEOUT] = {"RTP time-out claimed",
                             "look at the RTP and RTCP, and at the radio link, just before that"},
    [CAUSE_BEARER_LOST] = {"bearer loss claimed",
                           "look for a radio link failure, a handover or a bearer release just "
                           "before that"},
    [CAUSE_ABNORMAL_RELEASE] = {"abnormal release",
                                "look in the log of the node that wrote the Reason"},
    [CAUSE_SMS_ERROR] = {"SMS RP-ERROR", "look at the message centre's address and log, and at "
                                         "the subscriber's SMS service"},
};
