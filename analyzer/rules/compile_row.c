/* Rows, their nesting, and what they inherit. */
#include <libxml/xpath.h>

#include "rules/compiler.h"
#include "rules/limits.h"

Scope inherit_scope(Compiler *compiler, const xmlNode *node, const Scope *outer)
{
    static const char *const marks[] = {"seen", "inferred", "recalled", "unknown", NULL};
    static const char *const severities[] = {"fail", "note", NULL};
    Scope scope = *outer;
    const char *source = element_attribute(node, "source");
    const char *note = element_attribute(node, "note");
    const char *also = element_attribute(node, "also");
    if (source)
        scope.source = source;
    if (note)
        scope.source = join(compiler, scope.source, ", note ", note);
    if (also)
        scope.also = also;
    scope.mark = (Mark)attribute_choice(compiler, node, "mark", marks, (int)outer->mark);
    scope.note = attribute_choice(compiler, node, "severity", severities, outer->note);
    scope.binding |= attribute_is_yes(node, "binding");
    return scope;
}

static const char *note_reason(const Scope *scope)
{
    if (scope->note)
        return "a difference in this row is a note";
    if (scope->mark != MARK_SEEN && !scope->also && !scope->binding)
        return "the row was not seen in the standard, so a difference is a note";
    return NULL;
}

static void enter(Compiler *compiler, const xmlNode *node, Scope *scope, Level level)
{
    static const char *const places[] = {"", "outside <sdp>", "directly in <sdp>", "in <media>"};
    if (scope->level + 1 != level)
        compile_error(compiler, node, "expected %s", places[level]);
    scope->level = level;
}

static void compile_media(Compiler *compiler, const xmlNode *node, Scope *inner, Row *row)
{
    const char *type = element_attribute(node, "type");
    enter(compiler, node, inner, IN_MEDIA);
    row->names = split_list(compiler, type, '\0', &row->name_count);
    inner->prefix = type ? join(compiler, type, " ", "") : "";
}

static void compile_codec(Compiler *compiler, const xmlNode *node, Scope *inner, Row *row)
{
    static const char *const choices[] = {"each", "some", "first", NULL};
    const char *name = element_attribute(node, "name");
    enter(compiler, node, inner, IN_CODEC);
    row->names = split_list(compiler, name, '|', &row->name_count);
    row->rate = slice_trim(slice_of(element_attribute(node, "rate")));
    row->payloads = (PayloadChoice)attribute_choice(compiler, node, "payloads", choices, 0);
    uint64_t at_most = 0;
    slice_to_u64(slice_trim(slice_of(element_attribute(node, "at-most"))), &at_most);
    row->at_most = at_most;
    if (row->name_count == 1)
        inner->prefix = join(compiler, inner->prefix, name, " ");
}

static void ignore_xpath_error(void *context, XmlProblem *problem)
{
    (void)context;
    (void)problem;
}

static void compile_body_part(Compiler *compiler, const xmlNode *node, const Scope *scope, Row *row)
{
    const char *named_by = element_attribute(node, "named-by");
    row->names =
        split_list(compiler, required_attribute(compiler, node, "type"), '\0', &row->name_count);
    if (named_by)
        row->reference = compile_reference(
            compiler, node, scope, join(compiler, "this:", named_by, "/user"), &row->selector);
    row->disposition = slice_of(element_attribute(node, "disposition"));
    row->xpath = element_attribute(node, "xpath");
    if (!row->xpath)
        return;
    xmlSetStructuredErrorFunc(NULL, ignore_xpath_error);
    xmlXPathCompExpr *compiled = xmlXPathCompile((const xmlChar *)row->xpath);
    xmlSetStructuredErrorFunc(NULL, NULL);
    if (!compiled)
        compile_error(compiler, node, "expected an XPath expression, found '%s'", row->xpath);
    xmlXPathFreeCompExpr(compiled);
}

static void require_level(Compiler *compiler, const xmlNode *node, const Scope *scope, Level level)
{
    Scope inside = *scope;
    enter(compiler, node, &inside, level + 1);
}

/* Fills in what is special to the kind, and the scope of its children. */
static void compile_kind(Compiler *compiler, const xmlNode *node, Scope *scope, Row *row)
{
    if (element_is(node, "group") || element_is(node, "use")) {
        row->kind = ROW_GROUP;
    } else if (element_is(node, "in")) {
        row->kind = ROW_ELSEWHERE;
        row->reference = compile_reference(compiler, node, scope,
                                           required_attribute(compiler, node, "message"), NULL);
        if (row->reference->origin >= OF_DIALOG)
            compile_error(compiler, node, "expected one message, such as offer or 'step 2'");
    } else if (element_is(node, "any")) {
        row->kind = ROW_ANY;
    } else if (element_is(node, "sdp")) {
        row->kind = ROW_SDP;
        enter(compiler, node, scope, IN_SDP);
    } else if (element_is(node, "media")) {
        row->kind = ROW_MEDIA;
        compile_media(compiler, node, scope, row);
    } else if (element_is(node, "codec")) {
        row->kind = ROW_CODEC;
        compile_codec(compiler, node, scope, row);
    } else if (element_is(node, "codec-order")) {
        row->kind = ROW_CODEC_ORDER;
        require_level(compiler, node, scope, IN_MEDIA);
        row->names = split_list(compiler, required_attribute(compiler, node, "names"), '|',
                                &row->name_count);
    } else if (element_is(node, "copied")) {
        row->kind = ROW_COPIED;
        require_level(compiler, node, scope, IN_SDP);
        row->reference = compile_reference(
            compiler, node, scope, required_attribute(compiler, node, "from"), &row->selector);
        row->names = split_list(compiler, element_attribute(node, "except"), '|', &row->name_count);
    } else if (element_is(node, "body-part")) {
        row->kind = ROW_BODY_PART;
        compile_body_part(compiler, node, scope, row);
    } else if (element_is(node, "well-formed")) {
        row->kind = ROW_WELL_FORMED;
    } else if (element_is(node, "holds")) {
        row->kind = ROW_HOLDS;
        row->holds = compile_expression(compiler, node, "condition", scope);
    } else if (element_is(node, "unchecked")) {
        row->kind = ROW_UNCHECKED;
        row->reason = required_attribute(compiler, node, "reason");
    } else if (!compile_value(compiler, node, scope, row)) {
        compile_error(compiler, node, "expected a row; see sipverdict-rules(5)");
    }
}

static Rows compile_children(Compiler *compiler, xmlNode *node, const Scope *scope)
{
    if (!element_is(node, "use"))
        return compile_rows(compiler, node, scope);
    const char *id = required_attribute(compiler, node, "block");
    Definition *block = find_definition(compiler, "block", slice_of(id));
    if (!block || block->compiling) {
        compile_error(compiler, node,
                      block ? "the block '%s' uses itself" : "there is no block '%s'", id);
        return (Rows){0};
    }
    block->compiling = true;
    Rows rows = compile_rows(compiler, block->node, scope);
    block->compiling = false;
    return rows;
}

static bool is_waived(const Scope *scope, const char *field)
{
    for (Slice rest = slice_of(scope->except); rest.data;)
        if (slice_equal_nocase(slice_trim(slice_cut(&rest, '|')), slice_of(field)))
            return true;
    return false;
}

static void word_requirement(Compiler *compiler, const xmlNode *node, const Scope *scope, Row *row)
{
    const char *field = element_attribute(node, "field");
    const char *expected = element_attribute(node, "expected");
    if (row->kind == ROW_GROUP)
        return;
    row->requirement = (Requirement){
        .field =
            field ? join(compiler, scope->prefix, field, "") : word_field(compiler, row, scope),
        .expected = expected ? expected : word_expected(compiler, row, scope),
        .source = scope->also ? join(compiler, scope->source, "; ", scope->also) : scope->source,
        .mark = scope->mark,
    };
    if (is_waived(scope, row->requirement.field))
        *row = (Row){.kind = ROW_UNCHECKED,
                     .when = row->when,
                     .requirement = row->requirement,
                     .reason = "the step's own table waives or replaces it"};
}

static void compile_row(Compiler *compiler, xmlNode *node, const Scope *outer, Row *row)
{
    Scope scope = inherit_scope(compiler, node, outer);
    Scope inner = scope;
    row->cause = compile_expression(compiler, node, "cause", &scope);
    row->absent = attribute_is_yes(node, "absent");
    row->if_present = attribute_is_yes(node, "if-present");
    row->ordered = attribute_is_yes(node, "ordered");
    row->needs_no_loss = attribute_is_yes(node, "needs-no-loss");
    row->note_reason = note_reason(&scope);
    row->file = node->doc->_private;
    row->line = xmlGetLineNo(node);
    row->in_sdp = scope.level != IN_MESSAGE;
    compile_kind(compiler, node, &inner, row);
    if (compiler->failed)
        return;
    row->children = compile_children(compiler, node, &inner);
    if (row->kind == ROW_ANY && !row->children.count)
        compile_error(compiler, node, "expected at least one alternative");
    if (!compiler->failed)
        word_requirement(compiler, node, &scope, row);
}

static bool is_bare_group(const Row *row)
{
    return row->kind == ROW_GROUP && !row->conditional;
}

/* Rows that lie in one run of memory are walked much faster than a tree of groups. */
static Rows without_bare_groups(Compiler *compiler, Rows rows)
{
    size_t count = 0;
    bool any = false;
    for (size_t i = 0; i < rows.count; i++) {
        any |= is_bare_group(&rows.items[i]);
        count += is_bare_group(&rows.items[i]) ? rows.items[i].children.count : 1;
    }
    if (!any)
        return rows;
    Rows flat = {.items = arena_alloc(compiler->arena, count * sizeof(Row))};
    for (size_t at = 0; at < rows.count; at++) {
        Rows part = is_bare_group(&rows.items[at]) ? rows.items[at].children : one_row(&rows, at);
        for (size_t i = 0; i < part.count; i++)
            flat.items[flat.count++] = part.items[i];
    }
    return flat;
}

Rows compile_rows(Compiler *compiler, xmlNode *parent, const Scope *scope)
{
    size_t room = xmlChildElementCount(parent);
    Rows rows = {.items = room ? ARENA_NEW(compiler->arena, Row, room) : NULL};
    compiler->row_count += room;
    if (room && (compiler->depth >= NESTING_LIMIT || compiler->row_count > ROW_LIMIT))
        compile_error(compiler, parent, "over the limit of %d rows, or of %d within each other",
                      ROW_LIMIT, NESTING_LIMIT);
    compiler->depth++;
    FOR_EACH_CHILD (node, parent) {
        if (compiler->failed || rows.count == room)
            break;
        if (element_is(node, "legend"))
            continue;
        Expression when = compile_expression(compiler, node, "when", scope);
        if (expression_never_holds(&when))
            continue;
        rows.items[rows.count].when = when;
        Row *row = &rows.items[rows.count++];
        compile_row(compiler, node, scope, row);
        row->conditional = row->when.count || row->cause.count;
    }
    compiler->depth--;
    return element_is(parent, "any") ? rows : without_bare_groups(compiler, rows);
}
