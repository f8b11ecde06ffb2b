/* The kinds of exchange that procedures are about. */
#pragma once

#include "rules/compiler.h"

ExchangeKind compile_exchange_kind(Compiler *compiler, xmlNode *node);
