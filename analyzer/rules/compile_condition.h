/* Conditions, facts, and the expressions that name them. */
#pragma once

#include "rules/compiler.h"

void define_facts(Compiler *compiler);
const Condition *compile_condition(Compiler *compiler, Definition *definition);
void word_condition(Compiler *compiler, Condition *condition);
Expression compile_expression(Compiler *compiler, const xmlNode *node, const char *attribute,
                              const Scope *scope);
bool expression_never_holds(const Expression *expression);
