/* Findings: rows that must hold in any call. */
#pragma once

#include "rules/compiler.h"

FindingRule compile_finding(Compiler *compiler, const Definition *definition);
