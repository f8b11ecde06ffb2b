/* The words that reports use for each enumeration. */
#include "report/names.h"

const char *const VERDICT_NAMES[] = {
    [VERDICT_PASS] = "pass",
    [VERDICT_FAIL] = "fail",
    [VERDICT_INCONCLUSIVE] = "inconclusive",
    [VERDICT_NOT_APPLICABLE] = "not-applicable",
    [VERDICT_NOT_CHECKED] = "not-checked",
    [VERDICT_NOTE] = "note",
    NULL,
};

const char *const PARTY_NAMES[] = {
    [PARTY_NONE] = "none",
    [PARTY_UE] = "UE",
    [PARTY_NETWORK] = "network",
    [PARTY_UNKNOWN] = "unknown",
    NULL,
};

const char *const SENDER_NAMES[] = {
    [PARTY_NONE] = "none",
    [PARTY_UE] = "UE",
    [PARTY_NETWORK] = "SS",
    [PARTY_UNKNOWN] = "unknown",
    NULL,
};

const char *const MARK_TEXTS[] = {
    [MARK_SEEN] = "rule from the standard's text",
    [MARK_INFERRED] = "rule inferred from related clauses",
    [MARK_RECALLED] = "rule not checked against the standard's text",
    [MARK_UNKNOWN] = "the standard's text was not available",
    NULL,
};

const char *const MARK_NAMES[] = {
    [MARK_SEEN] = "seen",
    [MARK_INFERRED] = "inferred",
    [MARK_RECALLED] = "recalled",
    [MARK_UNKNOWN] = "unknown",
    NULL,
};

const char *const COVERAGE_NAMES[] = {
    [COVERAGE_COMPLETE] = "complete",
    [COVERAGE_PARTIAL] = "partial",
    [COVERAGE_STEPS] = "steps",
    [COVERAGE_PURPOSES] = "purposes",
    NULL,
};

const char *const COVERAGE_TEXTS[] = {
    [COVERAGE_COMPLETE] = "every row of the table",
    [COVERAGE_PARTIAL] = "some rows inferred or unknown",
    [COVERAGE_STEPS] = "steps and default messages only",
    [COVERAGE_PURPOSES] = "rests on its test purposes alone",
    NULL,
};

const char *const HEALTH_NAMES[] = {
    [HEALTH_UNKNOWN] = "unknown",   [HEALTH_OK] = "ok",
    [HEALTH_IMPAIRED] = "impaired", [HEALTH_NOT_CONNECTED] = "not-connected",
    [HEALTH_FAILED] = "failed",     NULL,
};

const char *const DIRECTION_NAMES[] = {
    [DIRECTION_UNKNOWN] = "unknown",
    [DIRECTION_ORIGINATING] = "originating",
    [DIRECTION_TERMINATING] = "terminating",
    NULL,
};

const char *const TRANSPORT_NAMES[] = {
    [TRANSPORT_UNKNOWN] = "unknown",
    [TRANSPORT_UDP] = "UDP",
    [TRANSPORT_TCP] = "TCP",
    [TRANSPORT_TLS] = "TLS",
    [TRANSPORT_SCTP] = "SCTP",
    [TRANSPORT_WEBSOCKET] = "WebSocket",
    NULL,
};

const char *const EXCUSE_NAMES[] = {
    [EXCUSE_NONE] = "none",
    [EXCUSE_KNOWN] = "known",
    [EXCUSE_WAIVED] = "waived",
    NULL,
};

int names_find(const char *const *names, Slice name)
{
    for (int i = 0; names[i]; i++)
        if (slice_equal(slice_of(names[i]), name))
            return i;
    return -1;
}
