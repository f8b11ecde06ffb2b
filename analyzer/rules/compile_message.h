/* The default messages that steps cite. */
#pragma once

#include "rules/compiler.h"

/* Fills in step->default_message and default_rows. */
void cite_default_message(Compiler *compiler, const xmlNode *node, const Scope *scope, Step *step);
/* So that a mistake in one is found before a procedure cites it. */
void check_default_message(Compiler *compiler, const Definition *message);
