/* Builds trees from the events of yajl, in an arena and within limits. */
#include "report/saved/json_tree.h"

#include <inttypes.h>
#include <stdlib.h>
#include <yajl/yajl_parse.h>

#include "base/memory.h"
#include "report/limits.h"

enum { ROOM_SIZE = 8 * 1024, LARGEST_APPETITE = 32 * 1024 * 1024 };

typedef struct {
    size_t node;   /* its place among the pending values; its items follow */
    uint64_t keys; /* a bit for each of its keys, so that few need to be compared */
} OpenValue;

struct JsonParser {
    yajl_handle yajl;
    JsonHandler *handle; /* NULL to keep the whole document */
    void *context;
    Error *error;
    uint64_t fault_line; /* 0 if the handler has worded the error */

    Json *pending;
    size_t pending_count, pending_capacity;
    OpenValue open[JSON_DEPTH_LIMIT];
    size_t depth;
    Slice key; /* of the next value */

    Arena own_arena, *arena;
    char *room; /* for texts, which need no alignment */
    size_t room_left;
    size_t used;   /* by the value at hand */
    size_t unused; /* bytes given since the last text ended */

    char *outer_key; /* of the array whose items are handed over */
    size_t item_count;
    bool ended;
    Slice piece;
    size_t counted; /* how far into the piece `line` has come */
    uint64_t line, value_line;
};

double json_real(const Json *value)
{
    return json_is(value, NODE_NUMBER) ? strtod(value->text, NULL) : 0;
}

static uint64_t line_at(JsonParser *parser, size_t offset)
{
    Slice rest = slice_skip(slice_take(parser->piece, offset), parser->counted);
    for (const char *end; rest.length && (end = memchr(rest.data, '\n', rest.length));
         parser->line++)
        rest = slice_skip(rest, (size_t)(end + 1 - rest.data));
    parser->counted = offset > parser->counted ? offset : parser->counted;
    return parser->line;
}

static uint64_t current_line(JsonParser *parser)
{
    return line_at(parser, yajl_get_bytes_consumed(parser->yajl));
}

static bool past_limit(JsonParser *parser, const char *what, int limit, const char *unit)
{
    parser->fault_line = current_line(parser);
    return error_set(parser->error, "%s the limit of %d%s", what, limit, unit);
}

static bool too_large(JsonParser *parser)
{
    return past_limit(parser, "a value is larger than", SAVED_VALUE_LIMIT >> 20, " MiB");
}

static inline const char *keep_text(JsonParser *parser, const void *text, size_t length)
{
    if (length >= parser->room_left) {
        parser->room_left = length + ROOM_SIZE;
        parser->room = arena_alloc(parser->arena, parser->room_left);
        parser->used += parser->room_left;
    }
    char *copy = memcpy(parser->room, text, length);
    copy[length] = '\0';
    parser->room += length + 1;
    parser->room_left -= length + 1;
    parser->unused = 0;
    return copy;
}

static bool is_handed_over(const JsonParser *parser)
{
    return parser->handle && parser->depth <= 2 &&
           (parser->depth == 1 || (parser->depth == 2 && parser->pending[1].type == NODE_ARRAY));
}

static bool hand_over(JsonParser *parser)
{
    Json *value = &parser->pending[--parser->pending_count];
    if (parser->depth == 2)
        value->key = parser->pending[1].key;
    parser->item_count = parser->depth == 2 ? parser->item_count + 1 : 0;
    bool good = parser->handle(parser->context, value, parser->item_count, parser->value_line);
    arena_reset(parser->arena);
    parser->room_left = parser->used = parser->unused = 0;
    return good;
}

static inline Json *begin_value(JsonParser *parser, NodeType type)
{
    if (parser->pending_count == parser->pending_capacity)
        parser->pending = memory_grow(parser->pending, parser->pending_count,
                                      &parser->pending_capacity, sizeof(Json));
    if (is_handed_over(parser))
        parser->value_line = current_line(parser);
    Json *value = &parser->pending[parser->pending_count++];
    *value = (Json){.key = parser->key, .type = type};
    parser->key = NO_SLICE;
    parser->used += 2 * sizeof(Json);
    return value;
}

static inline int end_value(JsonParser *parser)
{
    if (parser->used > SAVED_VALUE_LIMIT)
        return too_large(parser);
    return !is_handed_over(parser) || hand_over(parser);
}

static int on_null(void *parser)
{
    begin_value(parser, NODE_NULL);
    return end_value(parser);
}

static int on_boolean(void *parser, int value)
{
    begin_value(parser, value ? NODE_TRUE : NODE_FALSE);
    return end_value(parser);
}

static inline int add_text(JsonParser *parser, NodeType type, const void *text, size_t length)
{
    Json *value = begin_value(parser, type);
    value->text = keep_text(parser, text, length);
    value->length = (uint32_t)length;
    return end_value(parser);
}

static int on_number(void *parser, const char *text, size_t length)
{
    return add_text(parser, NODE_NUMBER, text, length);
}

static int on_string(void *parser, const unsigned char *text, size_t length)
{
    return add_text(parser, NODE_STRING, text, length);
}

static bool is_new_key(JsonParser *parser, const OpenValue *object)
{
    if (parser->pending_count - object->node > JSON_MEMBER_LIMIT)
        return past_limit(parser, "an object has more than", JSON_MEMBER_LIMIT, " members");
    for (size_t i = object->node + 1; i < parser->pending_count; i++) {
        if (slice_equal(parser->pending[i].key, parser->key)) {
            parser->fault_line = current_line(parser);
            return error_set(parser->error, "not JSON: duplicate key \"%s\"", parser->key.data);
        }
    }
    return true;
}

static int on_key(void *context, const unsigned char *text, size_t length)
{
    JsonParser *parser = context;
    parser->key = (Slice){keep_text(parser, text, length), length};
    if (parser->handle && parser->depth == 1) {
        free(parser->outer_key);
        parser->outer_key = memory_copy_string(parser->key.data);
        parser->key = slice_of(parser->outer_key);
    }
    OpenValue *object = &parser->open[parser->depth - 1];
    uint64_t bit = UINT64_C(1) << (length * 7 + (uint8_t)parser->key.data[0]) % 64;
    bool alike = object->keys & bit;
    object->keys |= bit;
    return !alike || is_new_key(parser, object);
}

static int open_value(JsonParser *parser, NodeType type)
{
    if (parser->depth == JSON_DEPTH_LIMIT)
        return past_limit(parser, "values nest deeper than", JSON_DEPTH_LIMIT, "");
    begin_value(parser, type);
    parser->open[parser->depth++] = (OpenValue){.node = parser->pending_count - 1};
    return true;
}

static int on_object(void *parser)
{
    return open_value(parser, NODE_OBJECT);
}

static int on_array(void *parser)
{
    return open_value(parser, NODE_ARRAY);
}

static int on_close(void *context)
{
    JsonParser *parser = context;
    size_t node = parser->open[--parser->depth].node;
    Json *value = &parser->pending[node];
    size_t count = parser->pending_count - node - 1;
    if (count)
        value->items = memcpy(arena_alloc(parser->arena, count * sizeof(Json)), value + 1,
                              count * sizeof(Json));
    value->length = (uint32_t)count;
    parser->pending_count = node + 1;
    parser->ended = !parser->depth;
    return end_value(parser);
}

static void *allocate(void *context, size_t size)
{
    (void)context;
    return memory_alloc(size);
}

static void *resize(void *context, void *block, size_t size)
{
    (void)context;
    return memory_resize(block, size, 1);
}

static void release(void *context, void *block)
{
    (void)context;
    free(block);
}

JsonParser *json_parser_new(JsonHandler *handle, void *context, Error *error)
{
    static const yajl_callbacks EVENTS = {
        .yajl_null = on_null,
        .yajl_boolean = on_boolean,
        .yajl_number = on_number,
        .yajl_string = on_string,
        .yajl_start_map = on_object,
        .yajl_map_key = on_key,
        .yajl_end_map = on_close,
        .yajl_start_array = on_array,
        .yajl_end_array = on_close,
    };
    JsonParser *parser = memory_alloc(sizeof(*parser));
    *parser = (JsonParser){.handle = handle, .context = context, .error = error, .line = 1};
    parser->arena = &parser->own_arena;
    parser->yajl =
        yajl_alloc(&EVENTS, &(yajl_alloc_funcs){allocate, resize, release, NULL}, parser);
    /* Every report escapes what is not UTF-8. */
    yajl_config(parser->yajl, yajl_dont_validate_strings, 1);
    return parser;
}

size_t json_parser_appetite(const JsonParser *parser)
{
    return parser->unused < LARGEST_APPETITE ? parser->unused + 1 : LARGEST_APPETITE;
}

static bool accept_status(JsonParser *parser, yajl_status status)
{
    if (status != yajl_status_error)
        return status == yajl_status_ok;
    unsigned char *text = yajl_get_error(parser->yajl, 0, NULL, 0);
    Slice cause = slice_trim(slice_of((const char *)text));
    slice_cut(&cause, ':');
    parser->fault_line = current_line(parser);
    if (parser->ended && parser->handle)
        error_set(parser->error, "expected the end: give each report as its own file");
    else
        error_set(parser->error, "not JSON:%.*s", SLICE_ARGS(cause));
    yajl_free_error(parser->yajl, text);
    return false;
}

static bool parse_piece(JsonParser *parser, Slice text)
{
    parser->piece = text;
    parser->counted = 0;
    parser->unused += text.length;
    bool good = accept_status(
        parser, yajl_parse(parser->yajl, (const unsigned char *)text.data, text.length));
    line_at(parser, text.length);
    parser->piece = NO_SLICE;
    return good && (parser->unused < SAVED_VALUE_LIMIT || too_large(parser));
}

bool json_parser_add(JsonParser *parser, Slice text)
{
    if (parse_piece(parser, text))
        return true;
    Error cause = *parser->error;
    return parser->fault_line &&
           error_set(parser->error, "line %" PRIu64 ": %s", parser->fault_line, cause.text);
}

bool json_parser_end(JsonParser *parser)
{
    return parser->ended ||
           error_set(parser->error, "line %" PRIu64 ": the file is cut short", parser->line);
}

void json_parser_free(JsonParser *parser)
{
    yajl_free(parser->yajl);
    arena_free(&parser->own_arena);
    free(parser->pending);
    free(parser->outer_key);
    free(parser);
}

const Json *json_parse(const char *name, Slice text, Arena *arena, Error *error)
{
    Error cause;
    JsonParser *parser = json_parser_new(NULL, NULL, &cause);
    parser->arena = arena;
    Json *root = NULL;
    if (parse_piece(parser, text) && accept_status(parser, yajl_complete_parse(parser->yajl))) {
        root = ARENA_NEW(arena, Json, 1);
        *root = parser->pending[0];
    } else {
        error_set(error, "%s:%" PRIu64 ": %s", name, parser->fault_line, cause.text);
    }
    json_parser_free(parser);
    return root;
}
