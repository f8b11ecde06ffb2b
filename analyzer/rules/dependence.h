/* What the value of a condition depends on. */
#pragma once

#include "rules/model.h"

void find_dependence(Condition *condition);
