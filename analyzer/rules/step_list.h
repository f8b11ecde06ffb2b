/* The steps of a procedure in order, once `extends` and <run> are followed. */
#pragma once

#include "rules/edit.h"

typedef struct {
    const char *id;
    xmlNode *node;        /* as written, with its rows */
    xmlNode *attributes;  /* with the changes made to it */
    Scope scope;          /* with the edits that are about it */
    const Edit *timed_by; /* the change that gave it its time; may be NULL */
    const xmlNode *run;   /* the <run> that brought it in; may be NULL */
    int twin;             /* the step of its id in an earlier option, or NO_STEP */
} StepSource;

typedef struct {
    StepSource *steps;
    size_t count;
    Edit **edits; /* all of them */
    size_t edit_count;
    Flow flow;
} StepList;

/* What the rows and steps written in a procedure or test case inherit. */
Scope scope_of_table(Compiler *compiler, const Definition *definition);
/* The one that it extends, or NULL. */
Definition *extended_definition(Compiler *compiler, const Definition *definition);
StepList *list_steps(Compiler *compiler, Definition *definition);
