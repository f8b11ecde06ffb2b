#include "rules/compiler.h"

#include <stdio.h>

#include "base/buffer.h"
#include "rules/compile_kind.h"

enum { KEY_SIZE = 512, SPARE_MEMO_LIMIT = 512 };

void compile_error(Compiler *compiler, const xmlNode *node, const char *format, ...)
{
    if (compiler->failed)
        return;
    compiler->failed = true;
    va_list arguments;
    va_start(arguments, format);
    const char *cause = arena_vprintf(compiler->arena, format, arguments);
    va_end(arguments);
    error_set(compiler->error, "%s:%ld: <%s>: %s", (const char *)node->doc->_private,
              xmlGetLineNo(node), (const char *)node->name, cause);
}

static Slice definition_key(const char *kind, Slice name, char key[KEY_SIZE])
{
    size_t length = strlen(kind) + 1;
    memcpy(key, kind, length);
    for (size_t i = 0; i < name.length && length < KEY_SIZE; i++)
        key[length++] = ascii_lower(name.data[i]);
    return (Slice){key, length};
}

Definition *find_definition(Compiler *compiler, const char *kind, Slice name)
{
    char key[KEY_SIZE];
    TableEntry *entry = table_find(&compiler->definitions, definition_key(kind, name, key));
    return entry ? CONTAINER_OF(entry, Definition, entry) : NULL;
}

Definition *add_definition(Compiler *compiler, const char *kind, Slice name)
{
    char key[KEY_SIZE];
    Slice stored = definition_key(kind, name, key);
    stored.data = arena_string(compiler->arena, stored);
    Definition *definition = ARENA_NEW(compiler->arena, Definition, 1);
    table_insert(&compiler->definitions, &definition->entry, stored);
    return definition;
}

int attribute_choice(Compiler *compiler, const xmlNode *node, const char *name,
                     const char *const *choices, int fallback)
{
    const char *value = element_attribute(node, name);
    for (int i = 0; value && choices[i]; i++)
        if (slice_equal(slice_trim(slice_of(value)), slice_of(choices[i])))
            return i;
    if (value)
        compile_error(compiler, node, "'%s' is no value of %s; see sipverdict-rules(5)", value,
                      name);
    return fallback;
}

bool attribute_is_yes(const xmlNode *node, const char *name)
{
    return slice_equal(slice_trim(slice_of(element_attribute(node, name))), SLICE("yes"));
}

const char *required_attribute(Compiler *compiler, const xmlNode *node, const char *name)
{
    const char *value = element_attribute(node, name);
    if (value && slice_trim(slice_of(value)).length)
        return value;
    compile_error(compiler, node, "expected the attribute %s", name);
    return "";
}

Slice *split_list(Compiler *compiler, const char *text, char separator, size_t *count)
{
    *count = 0;
    if (!text)
        return NULL;
    size_t room = 1;
    for (const char *at = text; *at; at++)
        room += *at == separator;
    Slice *items = ARENA_NEW(compiler->arena, Slice, room);
    /* A copy lies beside its list, and is read with it. */
    for (Slice rest = slice_of(arena_string(compiler->arena, slice_of(text))); rest.data;)
        items[(*count)++] = slice_trim(slice_cut(&rest, separator));
    return items;
}

Slice *split_words(Compiler *compiler, const char *text, size_t *count)
{
    Slice *words = NULL;
    *count = 0;
    for (Slice rest = slice_trim(slice_of(text)); rest.length;)
        *ARENA_APPEND(compiler->arena, words, *count) = slice_next_word(&rest);
    return words;
}

const char *element_text(Compiler *compiler, const xmlNode *node)
{
    Buffer text = {0};
    for (const xmlNode *child = node->children; child; child = child->next) {
        bool is_text = child->type == XML_TEXT_NODE || child->type == XML_CDATA_SECTION_NODE;
        Slice rest = is_text ? slice_trim(slice_of((const char *)child->content)) : NO_SLICE;
        while (rest.length) {
            if (text.length)
                buffer_add_char(&text, ' ');
            buffer_add(&text, slice_next_word(&rest));
        }
    }
    const char *copy = arena_string(compiler->arena, buffer_slice(&text));
    buffer_free(&text);
    return copy;
}

const char *join(Compiler *compiler, const char *first, const char *second, const char *third)
{
    char *text = arena_alloc(compiler->arena, strlen(first) + strlen(second) + strlen(third) + 1);
    stpcpy(stpcpy(stpcpy(text, first), second), third);
    return text;
}

uint16_t spare_memo(Compiler *compiler)
{
    bool is_left = !compiler->loaded && compiler->memo_size < SPARE_MEMO_LIMIT;
    return is_left ? (uint16_t)compiler->memo_size++ : NO_MEMO;
}

int find_step(Compiler *compiler, const xmlNode *node, const Scope *scope, Slice id)
{
    for (size_t i = 0; i < scope->step_count; i++)
        if (scope->steps[i].sender != PARTY_NONE &&
            slice_equal(slice_of(scope->steps[i].id), slice_trim(id)))
            return (int)i;
    compile_error(compiler, node, "expected the id of an earlier step, found '%.*s'",
                  SLICE_ARGS(slice_trim(id)));
    return NO_STEP;
}

static void define(Compiler *compiler, xmlNode *node)
{
    bool is_condition = element_is(node, "condition") || element_is(node, "capability");
    const char *kind = is_condition ? "condition" : (const char *)node->name;
    const char *name = required_attribute(compiler, node,
                                          is_condition || element_is(node, "kind") ? "name" : "id");
    Definition *definition = find_definition(compiler, kind, slice_of(name));
    if (!definition) {
        definition = add_definition(compiler, kind, slice_of(name));
        *ARENA_APPEND(compiler->arena, compiler->in_order, compiler->definition_count) = definition;
    } else if (!definition->node) {
        compile_error(compiler, node, "'%s' is a built-in fact and cannot be replaced", name);
    } else if (definition->node->doc == node->doc) {
        compile_error(compiler, node, "'%s' is already defined on line %ld", name,
                      xmlGetLineNo(definition->node));
    }
    definition->node = node;
}

static void compile_definitions(Compiler *compiler, Model *model)
{
    const Procedure **procedures = NULL;
    const Condition **capabilities = NULL;
    FindingRule *findings = NULL;
    ExchangeKind *kinds = NULL;
    Arena *arena = compiler->arena;
    for (size_t i = 0; i < compiler->definition_count && !compiler->failed; i++) {
        Definition *definition = compiler->in_order[i];
        xmlNode *node = definition->node;
        if (element_is(node, "procedure")) {
            const Procedure *procedure = compile_procedure(compiler, node);
            *ARENA_APPEND(arena, procedures, model->procedure_count) = procedure;
        } else if (element_is(node, "finding")) {
            FindingRule finding = compile_finding(compiler, node);
            *ARENA_APPEND(arena, findings, model->finding_count) = finding;
        } else if (element_is(node, "kind")) {
            ExchangeKind kind = compile_exchange_kind(compiler, node);
            *ARENA_APPEND(arena, kinds, model->kind_count) = kind;
        } else if (element_is(node, "capability")) {
            const Condition *capability = compile_condition(compiler, definition);
            *ARENA_APPEND(arena, capabilities, model->capability_count) = capability;
        } else if (element_is(node, "condition")) {
            compile_condition(compiler, definition);
        }
    }
    model->procedures = procedures;
    model->findings = findings;
    model->kinds = kinds;
    model->capabilities = capabilities;
}

/* So that a mistake in a default message is found before a procedure cites it. */
static void check_uncited_messages(Compiler *compiler)
{
    for (size_t i = 0; i < compiler->definition_count && !compiler->failed; i++) {
        const Definition *definition = compiler->in_order[i];
        if (element_is(definition->node, "message") && !definition->compiled)
            compile_default_message(compiler, definition->node, definition->node);
    }
}

bool compile_model(Compiler *compiler, xmlDoc *const *documents, size_t count, Model *model)
{
    define_facts(compiler);
    for (size_t i = 0; i < count; i++)
        FOR_EACH_CHILD (node, xmlDocGetRootElement(documents[i]))
            define(compiler, node);
    compile_definitions(compiler, model);
    if (!compiler->lazy)
        check_uncited_messages(compiler);
    model->condition_count = compiler->condition_count;
    model->memo_size = compiler->memo_size;
    compiler->loaded = true;
    return !compiler->failed;
}

void compiler_free(Compiler *compiler)
{
    table_free(&compiler->definitions);
}
