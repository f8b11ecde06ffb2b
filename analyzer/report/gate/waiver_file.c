/* Reads a file of waivers. */
#include "base/text_file.h"
#include "report/format.h"
#include "report/gate/waivers.h"
#include "report/limits.h"
#include "report/saved/json_tree.h"

static bool is_key(const char *typed, const char *key)
{
    return slice_equal_nocase(slice_trim(slice_of(typed)), slice_of(key));
}

static const char **member_named(Waiver *waiver, const char *key)
{
    static const char *const KEYS[] = {"procedure", "step",   "field", "finding",
                                       "device",    "reason", "until"};
    const char **members[] = {&waiver->procedure, &waiver->step,   &waiver->field, &waiver->finding,
                              &waiver->device,    &waiver->reason, &waiver->until};
    for (size_t i = 0; i < COUNT_OF(KEYS); i++)
        if (is_key(key, KEYS[i]))
            return members[i];
    return NULL;
}

static bool read_verdict(Waiver *waiver, const Json *value, Error *error)
{
    const char *word = json_text(value).data;
    waiver->inconclusive = is_key(word, "inconclusive");
    return waiver->inconclusive || is_key(word, "fail") ||
           error_set(error, "\"verdict\" must be \"fail\" or \"inconclusive\"");
}

/* A misspelt key is refused: passing over it would waive more than was meant. */
static bool read_member(Arena *arena, Waiver *waiver, const Json *value, Error *error)
{
    const char *key = value->key.data;
    if (is_key(key, "comment")) {
        waiver->comment = json_text(value).data;
        return true;
    }
    if (is_key(key, "verdict"))
        return read_verdict(waiver, value, error);
    const char **member = member_named(waiver, key);
    if (!member)
        return error_set(error,
                         "unknown key \"%s\"; the keys are procedure, step, field, finding, "
                         "device, verdict, reason, until and comment",
                         key);
    if (*member)
        return error_set(error, "\"%s\" is given twice", key);
    Slice text = slice_trim(slice_of(json_text(value).data));
    if (value->type == NODE_NUMBER && member == &waiver->step && !strpbrk(value->text, ".eE"))
        *member = value->text;
    else if (text.length)
        *member = arena_string(arena, text);
    else
        return error_set(error, "\"%s\" must be text in quotes, and not empty", key);
    return true;
}

static bool read_waiver(Arena *arena, Waiver *waiver, const Json *object, Error *error)
{
    if (object->type != NODE_OBJECT)
        return error_set(error, "expected an object in { }");
    for (size_t i = 0; i < object->length; i++)
        if (!read_member(arena, waiver, &object->items[i], error))
            return false;
    if (!waiver->reason)
        return error_set(error, "it needs a \"reason\"");
    if (!waiver->procedure && !waiver->step && !waiver->field && !waiver->finding &&
        !waiver->device)
        return error_set(error, "it needs a procedure, step, field, finding or device");
    if (waiver->finding && (waiver->step || waiver->field))
        return error_set(error, "a finding has no step or field; write two waivers");
    if (waiver->inconclusive && (waiver->field || waiver->finding))
        return error_set(error, "a step is inconclusive as a whole; name no field or finding");
    if (waiver->until && !date_is_valid(slice_of(waiver->until)))
        return error_set(error, "\"until\" is \"%s\"; write a date as YYYY-MM-DD", waiver->until);
    return true;
}

static const Json *find_member(const Json *object, const char *key)
{
    for (size_t i = 0; object->type == NODE_OBJECT && i < object->length; i++)
        if (is_key(object->items[i].key.data, key))
            return &object->items[i];
    return NULL;
}

static bool check_document(const Json *root, const char *name, Error *error)
{
    const Json *schema = find_member(root, "schema");
    const Json *list = find_member(root, "waivers");
    if (json_real(schema) > WAIVERS_SCHEMA)
        return error_set(error, "%s: its schema %g needs a later sipverdict; this reads %d", name,
                         json_real(schema), WAIVERS_SCHEMA);
    if (!json_is(list, NODE_ARRAY))
        return error_set(
            error, "%s: not a waiver file, which is {\"schema\": 1, \"waivers\": [...]}", name);
    if (json_real(schema) < 1)
        return error_set(error, "%s: it needs \"schema\": 1, with the number not in quotes", name);
    size_t known = 2U + !!find_member(root, "comment") + !!find_member(root, "$schema");
    if (root->length > known)
        return error_set(error, "%s: only schema, waivers and comment may stand outside a waiver",
                         name);
    if (list->length > WAIVER_LIMIT)
        return error_set(error, "%s: more than the limit of %d waivers", name, WAIVER_LIMIT);
    return true;
}

static bool read_list(Waivers *waivers, const Json *list, const char *name, const char *today,
                      Error *error)
{
    for (size_t i = 0; i < list->length; i++) {
        Waiver *waiver = ARENA_APPEND(&waivers->arena, waivers->items, waivers->count);
        Error cause;
        if (!read_waiver(&waivers->arena, waiver, json_at(list, i), &cause))
            return error_set(error, "%s: waiver %zu: %s", name, i + 1, cause.text);
        waiver->expired = waiver->until && strcmp(waiver->until, today) < 0;
    }
    return true;
}

bool waivers_parse(Waivers *waivers, const char *name, Slice bytes, const char *today, Error *error)
{
    Buffer text = {0};
    const Json *root = text_decode(name, bytes, &text, error)
                           ? json_parse(name, buffer_slice(&text), &waivers->arena, error)
                           : NULL;
    bool good = root && check_document(root, name, error) &&
                read_list(waivers, find_member(root, "waivers"), name, today, error);
    buffer_free(&text);
    return good;
}

bool waivers_load(Waivers *waivers, const char *path, const char *today, Error *error)
{
    Buffer bytes = {0};
    bool good = text_file_read_bytes(path, &bytes, error) &&
                waivers_parse(waivers, path, buffer_slice(&bytes), today, error);
    buffer_free(&bytes);
    return good;
}
