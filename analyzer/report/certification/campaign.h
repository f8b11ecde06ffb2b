/* The campaign file: what the laboratory states, and what is due. */
#pragma once

#include "base/arena.h"
#include "base/error.h"
#include "result/result.h"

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
    DEVICE_VOUCHED,
    TESTING_DATES,
    TESTING_MEANS,
    TESTING_PIXIT,
    TESTING_DEVIATIONS,
    TESTING_PROVIDERS,
    TESTING_LOGS,
    CAMPAIGN_FIELD_COUNT,
} CampaignField;

typedef struct {
    const char *path;
    const char *fields[CAMPAIGN_FIELD_COUNT]; /* NULL where the file is silent */
    Capability *capabilities;
    size_t capability_count;
    const char **due; /* ids of procedures and test cases, and patterns of test cases */
    size_t due_count;
    Arena arena;
} Campaign;

Campaign *campaign_load(const char *path, Error *error);
void campaign_free(Campaign *campaign);
/* NULL if it is not declared. */
const Capability *campaign_capability(const Campaign *campaign, const char *name);

/* What the report calls the field: "Address". */
const char *campaign_field_label(CampaignField field);
/* `text` is UTF-8; `name` is for messages. */
Campaign *campaign_parse(const char *name, Slice text, Error *error);
