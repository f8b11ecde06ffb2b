/* The manual's page on procedures, test cases and findings. */
#pragma once

#include "rules/rule_set.h"

void rule_set_describe_markdown(const RuleSet *rules, Buffer *out);
