/* How the values of a selector compare. */
#pragma once

#include "rules/model.h"

ValueKind value_kind_of(const Selector *selector);
