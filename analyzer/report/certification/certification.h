/* The certification report: the results of a campaign as one document to sign. */
#pragma once

#include "report/certification/campaign.h"
#include "report/writer.h"
#include "rules/rule_set.h"

/* The rules that tell which ids and capabilities exist, with their test cases. */
typedef struct {
    RuleSet *built_in;
    RuleSet *with_own; /* NULL without --rules */
} CampaignRules;

/* Borrows the campaign and the rules. `date` is the date of issue, as YYYY-MM-DD. */
Writer *certification_writer_new(const Campaign *campaign, CampaignRules rules, const char *date);
/* Call it after the last result. It fails on a name in the campaign that is unknown. Else it sets
 * run->exit_status by the runs of the declared device, and may put a sentence into `warning`. */
bool certification_conclude(const Writer *writer, Run *run, Buffer *warning, Error *error);
