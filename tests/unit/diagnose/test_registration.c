#include "diagnose/script.h"

#define MECHANISM(algorithm) "ipsec-3gpp;alg=" algorithm ";port-c=5101;port-s=5100"
#define CLIENT "|Security-Client: ipsec-3gpp;alg=hmac-md5-96;ealg=null;port-c=6101;port-s=6100"
#define VERIFY "|Security-Verify: " MECHANISM("hmac-md5-96")
#define AKA "|WWW-Authenticate: Digest nonce=\"n\",algorithm=AKAv1-MD5"
#define CHALLENGE AKA "|Security-Server: " MECHANISM("hmac-md5-96")
#define CHALLENGED "0 > REGISTER 1" CLIENT, "0.1 < 401 1 REGISTER" CHALLENGE
#define RESPONSE(text) CLIENT "|Authorization: Digest nonce=\"n\",response=" text
#define PROTECTED " ports=6101,5100" VERIFY RESPONSE("\"r\"")
#define REGISTERED CHALLENGED, "0.2 > REGISTER 2" PROTECTED, "0.3 < 200 2 REGISTER|Expires: 3600"
#define AUTS RESPONSE("\"\",auts=\"a\"")
#define REGISTER(...) TELL_IN(registration, __VA_ARGS__)

static const Setting registration = {.kind = KIND_REGISTRATION};

Test(registration, succeeds)
{
    Outcome outcome = REGISTER(REGISTERED, "1 > SUBSCRIBE 3", "1.1 < 200 3 SUBSCRIBE");
    EXPECT_FINE(outcome, "Registered");
    cr_expect_str_eq(outcome.text, "Registered for 3600 s, after a challenge.");
    EXPECT_FINE(REGISTER(CHALLENGED, "0.3 < 200 2 REGISTER"), "Registered");
    const Setting removal = {.kind = KIND_DEREGISTRATION};
    cr_expect_str_eq(TELL_IN(removal, "0 > REGISTER 1|Expires: 0", "0.1 < 200 1 REGISTER").text,
                     "De-registered.");
}

Test(registration, accepted_under_other_addresses)
{
    const Setting setting = {.kind = KIND_REGISTRATION, .tcp = true, .watched = 60};
    EXPECT_FINE(
        TELL_IN(setting, CHALLENGED, "0.2 > REGISTER 2" PROTECTED, "0.3 1>1 200 2 REGISTER"),
        "under other addresses");
}

Test(registration, keys_reach_the_ue)
{
    EXPECT(REGISTER("0 > REGISTER 1", "0.1 < 401 1 REGISTER" AKA ",ck=\"**\",ik=\"**\""),
           PARTY_NETWORK, "CK and IK sent to the UE", "the keys CK and IK");
    EXPECT_FINE(REGISTER("0 > REGISTER 1", "0.01 2>3 REGISTER 1",
                         "0.02 3>2 401 1 REGISTER" AKA ",ck=\"**\"", "0.1 < 401 1 REGISTER" AKA),
                "challenge");
}

Test(registration, challenge_unanswered)
{
    EXPECT_FINE(REGISTER(CHALLENGED), "ends too soon");
    Setting setting = {.kind = KIND_REGISTRATION, .watched = 60};
    EXPECT(TELL_IN(setting, CHALLENGED), PARTY_UNKNOWN, "challenge unanswered", "in the next 60 s",
           "ESP");
    setting.event = script_event(EVENT_ENCRYPTED, "ESP", 200, true);
    EXPECT_FINE(TELL_IN(setting, CHALLENGED), "encrypted");
    EXPECT(REGISTER(CHALLENGED, "9 > REGISTER 2" CLIENT, "9.1 < 401 2 REGISTER" CHALLENGE),
           PARTY_UNKNOWN, "challenge unanswered", "without credentials", "SIM and in the HSS");
    EXPECT_FINE(REGISTER(CHALLENGED, "9 > REGISTER 3" CLIENT, "9.1 < 401 3 REGISTER" CHALLENGE),
                "ends too soon");
    EXPECT(REGISTER("0 > REGISTER 1 x6", "0.1 < 401 1 REGISTER x6" AKA), PARTY_UNKNOWN,
           "response not received", "in spite of the 401");
}

Test(registration, challenge_repeats)
{
    EXPECT(REGISTER(CHALLENGED, "0.2 > REGISTER 2" PROTECTED, "0.3 < 401 2 REGISTER" CHALLENGE,
                    "0.4 > REGISTER 3" PROTECTED, "0.5 < 401 3 REGISTER" CHALLENGE),
           PARTY_UNKNOWN, "challenge repeats", "credentials twice", "wrong key");
    EXPECT(REGISTER(CHALLENGED, "17 > REGISTER 2" PROTECTED, "17.1 < 401 2 REGISTER" CHALLENGE),
           PARTY_UNKNOWN, "challenge repeats", "expired nonce");
    EXPECT(REGISTER("0 > REGISTER 1", "0.1 < 401 1 REGISTER" AKA,
                    "0.2 > REGISTER 2|Authorization: Digest nonce=\"old\",response=\"r\"",
                    "0.3 < 401 2 REGISTER" AKA),
           PARTY_UE, "challenge repeats", "not for the nonce");
    EXPECT_FINE(REGISTER(CHALLENGED, "0.2 > REGISTER 2" PROTECTED,
                         "0.3 < 401 2 REGISTER" AKA ",stale=true"),
                "ends too soon");
}

Test(registration, the_sim_rejects_the_challenge)
{
    EXPECT(REGISTER(CHALLENGED, "1 > REGISTER 2" RESPONSE("\"\""), "1.1 < 403 2 REGISTER"),
           PARTY_UNKNOWN, "challenge rejected", "MAC failure");
    EXPECT(REGISTER(CHALLENGED, "1 > REGISTER 2" AUTS, "1.1 < 401 2 REGISTER" CHALLENGE),
           PARTY_UNKNOWN, "AKA sequence number rejected", "auts", "SQN");
    EXPECT(REGISTER(CHALLENGED, "1 > REGISTER 2" AUTS, "1.1 < 401 2 REGISTER" CHALLENGE,
                    "2 > REGISTER 3" AUTS),
           PARTY_NETWORK, "AKA sequence number rejected", "twice");
    EXPECT_FINE(REGISTER(CHALLENGED, "1 > REGISTER 2" AUTS, "1.1 < 401 2 REGISTER" CHALLENGE,
                         "2 > REGISTER 3" PROTECTED, "2.1 < 200 3 REGISTER"),
                "resynchronisation worked");
}

Test(registration, security_agreement)
{
    EXPECT(REGISTER("0 > REGISTER 1" CLIENT,
                    "0.1 < 494 1 REGISTER|Security-Server: " MECHANISM("hmac-sha-1-96")),
           PARTY_UNKNOWN, "no common IPsec algorithm", "hmac-md5-96", "hmac-sha-1-96");
    EXPECT(REGISTER("0 > REGISTER 1" CLIENT, "0.1 < 401 1 REGISTER" CHALLENGE ";ealg=aes-cbc"),
           PARTY_UNKNOWN, "no common IPsec algorithm", "aes-cbc");
    EXPECT(REGISTER("0 > REGISTER 1", "0.1 < 494 1 REGISTER"), PARTY_UE,
           "security agreement broken", "no Security-Client");
    EXPECT(REGISTER(CHALLENGED, "0.2 > REGISTER 2 ports=6101,5100" VERIFY ";q=1" RESPONSE("\"r\""),
                    "0.3 < 494 2 REGISTER"),
           PARTY_UE, "security agreement broken", "Security-Verify that differs");
    EXPECT(REGISTER(CHALLENGED, "0.2 > REGISTER 2" PROTECTED, "0.3 < 494 2 REGISTER"),
           PARTY_NETWORK, "refused with 494", "sec-agree");
}

Test(registration, protected_ports)
{
    EXPECT(REGISTER(CHALLENGED, "0.2 > REGISTER 2 x6" VERIFY RESPONSE("\"r\"")), PARTY_UE,
           "outside the protected ports", "port-c 6101 to port-s 5100");
    EXPECT(REGISTER(CHALLENGED, "0.2 > REGISTER 2 x6" PROTECTED), PARTY_NETWORK, "no response",
           "IPsec security associations differ");
}

Test(registration, refused)
{
    EXPECT(REGISTER("0 > REGISTER 1", "0.1 < 403 1 REGISTER"), PARTY_NETWORK, "refused with 403",
           "before any challenge", "HSS");
    EXPECT(REGISTER(CHALLENGED, "0.2 > REGISTER 2" PROTECTED, "0.3 < 403 2 REGISTER"),
           PARTY_UNKNOWN, "credentials refused", "wrong key");
    EXPECT(REGISTER("0 > REGISTER 1", "0.1 < 503 1 REGISTER|Retry-After: 60"), PARTY_NETWORK,
           "refused with 503", "Retry-After: 60");
}

Test(registration, interval_too_brief)
{
    const Setting setting = {.kind = KIND_REGISTRATION, .watched = 60};
    EXPECT(TELL_IN(setting, "0 > REGISTER 1|Expires: 60", "0.1 < 423 1 REGISTER|Min-Expires: 600"),
           PARTY_UE, "no valid retry", "an expiry of 60 s where Min-Expires is 600");
    EXPECT_FINE(REGISTER("0 > REGISTER 1|Expires: 60", "0.1 < 423 1 REGISTER|Min-Expires: 600",
                         "0.2 > REGISTER 2|Expires: 600", "0.3 < 200 2 REGISTER"),
                "retry after 423");
}

Test(registration, reg_event)
{
    EXPECT(REGISTER(REGISTERED, "1 > SUBSCRIBE 3", "1.1 < 489 3 SUBSCRIBE"), PARTY_NETWORK,
           "refused with 489", "Registered", "SUBSCRIBE was refused");
    EXPECT(REGISTER(REGISTERED, "9 < NOTIFY 1 body=state='terminated',event='rejected'"),
           PARTY_NETWORK, "de-registered by the network", "\"rejected\"");
    EXPECT_FINE(REGISTER(REGISTERED, "9 < NOTIFY 1 body=state='active',event='rejected'"),
                "Registered");
}
