/* Which of a user's files changed what the standard asks. */
#pragma once

#include "rules/compiler.h"

/* Whether two definitions say the same, as those of an unchanged copy of the rules do. */
bool elements_equal(xmlNode *a, xmlNode *b);
/* Each gives the first such file, or NULL. */
const char *expression_changed_by(const Expression *expression);
const char *rows_changed_by(const Rows *rows);
const char *row_changed_by(const Row *row);
/* The source, and the file if there is one. */
const char *cite_change(Compiler *compiler, const char *source, const char *changed_by);
/* Fills in info.changed_by, once the rows are compiled. */
void list_changes(Compiler *compiler, Procedure *procedure);
void add_change(Compiler *compiler, ProcedureInfo *info, const char *file);

static inline const char *first_change(const char *first, const char *second)
{
    return first ? first : second;
}
