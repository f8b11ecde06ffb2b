/* Rows, their nesting, and what they inherit. */
#pragma once

#include "rules/compiler.h"

Scope inherit_scope(Compiler *compiler, const xmlNode *node, const Scope *outer);
/* Why a difference is only a note in this scope; NULL if it fails. */
const char *note_reason(const Scope *scope);
Requirement requirement_in(Compiler *compiler, const Scope *scope, const char *field,
                           const char *expected);
Rows compile_rows(Compiler *compiler, xmlNode *parent, const Scope *scope);
/* Those of a block or message, which a user's file may have replaced. */
Rows compile_shared_rows(Compiler *compiler, const Definition *definition, const Scope *scope);
/* The <delay> row that the attributes of a step stand for. */
Rows compile_step_delay(Compiler *compiler, const xmlNode *step, const Scope *scope);
Rows join_rows(Compiler *compiler, Rows first, Rows second);
