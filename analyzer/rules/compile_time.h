/* Lengths of time, tolerances and delays. */
#pragma once

#include "rules/compiler.h"

const Tolerance *compile_tolerance(Compiler *compiler, Definition *definition);
/* The tolerance that the element names, or NULL. */
const Tolerance *named_tolerance(Compiler *compiler, const xmlNode *node);
Duration compile_duration(Compiler *compiler, const xmlNode *node, const char *attribute,
                          const Scope *scope);
bool states_a_delay(const xmlNode *node);
const Delay *compile_delay(Compiler *compiler, const xmlNode *node, const Scope *scope);
