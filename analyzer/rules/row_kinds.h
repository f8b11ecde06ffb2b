/* What is special to each kind of row. */
#pragma once

#include "rules/compiler.h"

/* Also makes `scope` that of the row's children. */
void compile_row_kind(Compiler *compiler, const xmlNode *node, Scope *scope, Row *row);
