/* The campaign file: what the laboratory states, and which procedures are due. */
#pragma once

#include "base/arena.h"
#include "report/html/html.h"
#include "result/result.h"
#include "rules/rule_set.h"

typedef enum {
    REPORT_ID,
    REPORT_SYSTEM_REPORT,
    REPORT_AMENDS,
    REPORT_RESERVATIONS,
    REPORT_COMMENTS,
    LABORATORY_NAME,
    LABORATORY_ADDRESS,
    LABORATORY_SITE,
    LABORATORY_TESTER,
    LABORATORY_MANAGER,
    CUSTOMER_NAME,
    CUSTOMER_CONTACT,
    DEVICE_NAME,
    DEVICE_VERSION,
    DEVICE_SERIAL,
    DEVICE_USER_AGENT,
    DEVICE_PICS,
    DEVICE_RECEIVED,
    DEVICE_CONDITION,
    DEVICE_SAMPLING,
    TESTING_DATES,
    TESTING_MEANS,
    TESTING_PIXIT,
    TESTING_DEVIATIONS,
    TESTING_PROVIDERS,
    TESTING_LOGS,
    CAMPAIGN_FIELD_COUNT,
} CampaignField;

struct Campaign {
    const char *fields[CAMPAIGN_FIELD_COUNT]; /* NULL where the file is silent */
    Capability *capabilities;
    size_t capability_count;
    const char **procedures;
    size_t procedure_count;
    Arena arena;
};

/* What the report calls the field: "Address". */
const char *campaign_field_label(CampaignField field);
/* `text` is UTF-8; `name` is for messages. */
Campaign *campaign_parse(const char *name, Slice text, Error *error);
