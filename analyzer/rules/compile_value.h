/* Rows that select a value, and references to other messages. */
#pragma once

#include "rules/compiler.h"

/* False if the element is not one that selects a value. */
bool compile_value(Compiler *compiler, const xmlNode *node, const Scope *scope, Row *row);
/* `own` is the selector of the row that refers; NULL where only a message is named. */
Reference *compile_reference(Compiler *compiler, const xmlNode *node, const Scope *scope,
                             const char *text, const Selector *own);
bool is_test_attribute(const char *name);
