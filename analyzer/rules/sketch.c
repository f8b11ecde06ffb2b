#include "rules/sketch.h"

#include "base/buffer.h"
#include "base/list.h"
#include "rules/compiler.h"

/* What rows that ask the same have in common. */
typedef struct {
    TableEntry entry;
    const Row *first;
    uint16_t slot;
} Likeness;

static bool is_echo(const Test *test)
{
    const Reference *reference = test->reference;
    return test->kind == TEST_SAME_AS && reference->same_field && reference->origin != OF_DIALOG &&
           reference->origin != OF_PREVIOUS_SDP;
}

static Shape shape_of_header(const Row *row)
{
    const Selector *selector = &row->selector;
    bool whole = selector->part == PART_WHOLE && !selector->first_word;
    if (selector->header == HEADER_OTHER || selector->entry == ENTRY_REST || row->test_count > 1)
        return SHAPE_VALUE;
    if (!row->test_count)
        return whole ? SHAPE_PRESENCE : SHAPE_VALUE;
    return is_echo(row->tests) && (whole || selector->entry == ENTRY_FIRST) ? SHAPE_ECHO
                                                                            : SHAPE_VALUE;
}

/* Whether the row can be decided line by line. */
static Shape shape_of_lines(const Row *row)
{
    for (size_t i = 0; i < row->test_count; i++)
        if (row->tests[i].reference || row->tests[i].kind == TEST_CONTAINS)
            return SHAPE_VALUE;
    return row->selector.entry == ENTRY_ANY && row->test_count > 1 ? SHAPE_VALUE : SHAPE_LINES;
}

static Shape shape_of(const Row *row)
{
    static const Shape shapes[ROW_UNCHECKED + 1] = {
        [ROW_VALUE] = SHAPE_VALUE,
        [ROW_GROUP] = SHAPE_GROUP,
        [ROW_ELSEWHERE] = SHAPE_ELSEWHERE,
        [ROW_ANY] = SHAPE_ANY,
        [ROW_SDP] = SHAPE_SDP,
        [ROW_MEDIA] = SHAPE_MEDIA,
        [ROW_CODEC] = SHAPE_CODEC,
        [ROW_WELL_FORMED] = SHAPE_WELL_FORMED,
        [ROW_HOLDS] = SHAPE_HOLDS,
        [ROW_UNCHECKED] = SHAPE_UNCHECKED,
    };
    if (row->needs_no_loss)
        return SHAPE_OTHER;
    if (row->kind == ROW_VALUE && row->selector.subject == SUBJECT_HEADER)
        return shape_of_header(row);
    if (row->kind == ROW_VALUE && row->selector.subject == SUBJECT_LINE)
        return shape_of_lines(row);
    return shapes[row->kind];
}

bool row_looks_at(const Row *row, Origin origin)
{
    for (size_t i = 0; i < row->test_count; i++)
        if (row->tests[i].reference && row->tests[i].reference->origin == origin)
            return true;
    return row->reference && row->reference->origin == origin;
}

/* Any other attribute may change what the element asks. */
static bool is_about_the_row(const char *attribute)
{
    static const char *const names[] = {"when", "expected", "field", "also",  "severity",
                                        "note", "cause",    "mark",  "source"};
    for (size_t i = 0; i < COUNT_OF(names); i++)
        if (names[i][0] == attribute[0] && strcmp(names[i], attribute) == 0)
            return true;
    return false;
}

static void add_key_part(Buffer *key, const char *text)
{
    buffer_add(key, (Slice){text, strlen(text) + 1});
}

static Likeness *likeness_of(Compiler *compiler, xmlNode *node, const Row *row)
{
    if (node->_private)
        return node->_private;
    Buffer key = {0};
    add_key_part(&key, (const char *)node->name);
    for (const xmlAttr *attribute = node->properties; attribute; attribute = attribute->next) {
        const char *name = (const char *)attribute->name;
        const char *value = is_about_the_row(name) ? NULL : element_attribute(node, name);
        if (value) {
            add_key_part(&key, name);
            add_key_part(&key, value);
        }
    }
    TableEntry *entry = table_find(&compiler->likenesses, buffer_slice(&key));
    Likeness *likeness = entry ? CONTAINER_OF(entry, Likeness, entry) : NULL;
    if (!likeness) {
        likeness = ARENA_NEW(compiler->arena, Likeness, 1);
        likeness->first = row;
        table_insert(&compiler->likenesses, &likeness->entry,
                     (Slice){arena_string(compiler->arena, buffer_slice(&key)), key.length});
    }
    buffer_free(&key);
    return node->_private = likeness;
}

static uint16_t new_pattern_slot(Compiler *compiler)
{
    if (compiler->pattern_slot_count + 1 == PATTERN_SLOT_LIMIT)
        return NO_SLOT;
    return (uint16_t)++compiler->pattern_slot_count;
}

/* For a value row outside the streams, which asks the same wherever it stands. */
static uint16_t shared_slot(Compiler *compiler, Likeness *likeness, bool generic)
{
    if (likeness->slot)
        return likeness->slot;
    if (generic)
        likeness->slot = new_pattern_slot(compiler);
    else if (!row_looks_at(likeness->first, OF_FIRST) && !row_looks_at(likeness->first, OF_INVITE))
        likeness->slot = spare_slot(compiler);
    return likeness->slot;
}

static Expression copy_expression(Arena *arena, Expression expression)
{
    size_t size = expression.count * sizeof(Term);
    if (size)
        expression.terms = memcpy(arena_alloc(arena, size), expression.terms, size);
    return expression;
}

static void add_guard(Compiler *compiler, const Row *row, Sketch *sketch)
{
    Guard *guard = ARENA_NEW(&compiler->sketch_arena, Guard, 1);
    guard->when = copy_expression(&compiler->sketch_arena, row->when);
    guard->cause = copy_expression(&compiler->sketch_arena, row->cause);
    sketch->guard = guard;
    if (row->when.count && row->when.terms[0].ends_clause) {
        sketch->gate = row->when.terms[0].slot;
        sketch->gate_negated = row->when.terms[0].negated;
    }
    sketch->counts_if_unsure = row->kind != ROW_GROUP;
    for (size_t i = 0; i < row->children.count; i++)
        sketch->counts_if_unsure |=
            row->children.items[i].kind != ROW_GROUP && !row->children.items[i].when.count;
}

Sketch sketch_row(Compiler *compiler, xmlNode *node, const Row *row, const Scope *scope)
{
    Sketch sketch = {.shape = shape_of(row),
                     .header = row->selector.header,
                     .absent = row->absent,
                     .if_present = row->if_present,
                     .in_sdp = row->in_sdp,
                     .child_count = (uint32_t)row->children.count,
                     .like = row,
                     .children = row->children.sketches};
    if (row->when.count || row->cause.count)
        add_guard(compiler, row, &sketch);
    sketch.generic = sketch.shape == SHAPE_PRESENCE || row_is_generic(row);
    /* A step's number means something else in each procedure. */
    bool may_share = row->kind == ROW_VALUE || row->kind == ROW_MEDIA || row->kind == ROW_CODEC;
    Likeness *likeness =
        may_share && !row_looks_at(row, OF_STEP) ? likeness_of(compiler, node, row) : NULL;
    if (likeness)
        sketch.like = likeness->first;
    if (likeness && row->kind == ROW_VALUE && scope->level <= IN_SDP)
        sketch.slot = shared_slot(compiler, likeness, sketch.generic);
    else if (sketch.generic && !scope->place_varies && row->kind != ROW_UNCHECKED)
        sketch.slot = new_pattern_slot(compiler);
    return sketch;
}
