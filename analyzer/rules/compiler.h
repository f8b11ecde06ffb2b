/* Turns the trees of rule files into the model. Private to this folder. */
#pragma once

#include <pthread.h>

#include "base/arena.h"
#include "base/table.h"
#include "rules/document.h"
#include "rules/model.h"

#define FOR_EACH_CHILD(child, parent)                                                              \
    for (xmlNode * (child) = xmlFirstElementChild(parent); child;                                  \
         (child) = xmlNextElementSibling(child))

/* A top-level element. A later one of the same kind and name replaces it. */
typedef struct {
    TableEntry entry;
    xmlNode *node;
    void *compiled;
    bool compiling;
} Definition;

typedef struct {
    Arena *arena;
    Error *error;
    bool failed; /* once set, the compiler only unwinds and the model is thrown away */
    Table definitions;
    Definition **in_order;
    size_t definition_count;
    Condition *facts;
    unsigned depth;
    size_t row_count;
    size_t condition_count, memo_size;
    bool loaded;          /* so there are no more memo places */
    bool lazy;            /* only built-in files, which have no mistakes to report */
    pthread_mutex_t lock; /* for the arena too, once loading is over */
} Compiler;

typedef enum { IN_MESSAGE, IN_SDP, IN_MEDIA, IN_CODEC } Level;

/* What a row inherits from the elements around it. */
typedef struct {
    Level level;
    const char *prefix; /* of field names: "audio EVS " */
    const char *source;
    const char *also; /* another standard that asks the same */
    Mark mark;
    bool binding;
    bool note;
    const Step *steps; /* those before the one being compiled */
    size_t step_count;
    const Condition *legend; /* the conditions of a default message */
    size_t legend_count;
    const char *except; /* fields of a default message that the step waives */
} Scope;

__attribute__((format(printf, 3, 4))) void compile_error(Compiler *compiler, const xmlNode *node,
                                                         const char *format, ...);
/* The definition of that kind ("block", ...) and name, or NULL. */
Definition *find_definition(Compiler *compiler, const char *kind, Slice name);
Definition *add_definition(Compiler *compiler, const char *kind, Slice name);
/* The index of the attribute's value in a list that ends with NULL, or `fallback` if absent. */
int attribute_choice(Compiler *compiler, const xmlNode *node, const char *name,
                     const char *const *choices, int fallback);
bool attribute_is_yes(const xmlNode *node, const char *name);
/* An attribute that must be there; "" after an error. */
const char *required_attribute(Compiler *compiler, const xmlNode *node, const char *name);
/* Splits at the separator and trims; absent text gives none. */
Slice *split_list(Compiler *compiler, const char *text, char separator, size_t *count);
Slice *split_words(Compiler *compiler, const char *text, size_t *count);
/* The element's text with its white space collapsed. */
const char *element_text(Compiler *compiler, const xmlNode *node);
const char *join(Compiler *compiler, const char *first, const char *second, const char *third);
/* For what can do without one: NO_MEMO once a message has enough of them. */
uint16_t spare_memo(Compiler *compiler);
int find_step(Compiler *compiler, const xmlNode *node, const Scope *scope, Slice id);

/* compile_condition.c */
void define_facts(Compiler *compiler);
const Condition *compile_condition(Compiler *compiler, Definition *definition);
void word_condition(Compiler *compiler, Condition *condition);
Expression compile_expression(Compiler *compiler, const xmlNode *node, const char *attribute,
                              const Scope *scope);
bool expression_never_holds(const Expression *expression);

/* compile_value.c: false if the element is not one that selects a value. */
bool compile_value(Compiler *compiler, const xmlNode *node, const Scope *scope, Row *row);
Reference *compile_reference(Compiler *compiler, const xmlNode *node, const Scope *scope,
                             const char *text, const Selector *own);

/* dependence.c */
void find_dependence(Condition *condition);

/* value_kind.c */
ValueKind value_kind_of(const Selector *selector);

/* compile_row.c */
Scope inherit_scope(Compiler *compiler, const xmlNode *node, const Scope *outer);
Rows compile_rows(Compiler *compiler, xmlNode *parent, const Scope *scope);

/* wording.c: the field and the expected value, in the table's words. */
const char *word_field(Compiler *compiler, const Row *row, const Scope *scope);
const char *word_expected(Compiler *compiler, const Row *row, const Scope *scope);

/* compile_procedure.c */
const Procedure *compile_procedure(Compiler *compiler, xmlNode *node);
FindingRule compile_finding(Compiler *compiler, xmlNode *node);
Rows compile_default_message(Compiler *compiler, xmlNode *message, const xmlNode *step);

/* compiler.c: compiles the documents, later ones replacing what earlier ones define. The compiler
 * comes with its arena, error and `lazy` set, and must outlive the model. */
bool compile_model(Compiler *compiler, xmlDoc *const *documents, size_t count, Model *model);
void compiler_free(Compiler *compiler);
