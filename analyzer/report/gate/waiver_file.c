/* Reads a file of waivers. */
#include <jansson.h>

#include "base/text_file.h"
#include "report/format.h"
#include "report/gate/waivers.h"
#include "report/limits.h"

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

/* A misspelt key is refused: passing over it would waive more than was meant. */
static bool read_member(Arena *arena, Waiver *waiver, const char *key, const json_t *value,
                        Error *error)
{
    if (is_key(key, "comment"))
        return true;
    const char **member = member_named(waiver, key);
    if (!member)
        return error_set(error,
                         "unknown key \"%s\"; the keys are procedure, step, field, finding, "
                         "device, reason, until and comment",
                         key);
    if (*member)
        return error_set(error, "\"%s\" is given twice", key);
    Slice text = slice_trim(slice_of(json_string_value(value)));
    if (json_is_integer(value) && member == &waiver->step)
        *member = arena_printf(arena, "%lld", (long long)json_integer_value(value));
    else if (text.length)
        *member = arena_string(arena, text);
    else
        return error_set(error, "\"%s\" must be text in quotes, and not empty", key);
    return true;
}

static bool read_waiver(Arena *arena, Waiver *waiver, json_t *object, Error *error)
{
    if (!json_is_object(object))
        return error_set(error, "expected an object in { }");
    for (void *at = json_object_iter(object); at; at = json_object_iter_next(object, at))
        if (!read_member(arena, waiver, json_object_iter_key(at), json_object_iter_value(at),
                         error))
            return false;
    if (!waiver->reason)
        return error_set(error, "it needs a \"reason\"");
    if (!waiver->procedure && !waiver->step && !waiver->field && !waiver->finding &&
        !waiver->device)
        return error_set(error, "it needs a procedure, step, field, finding or device");
    if (waiver->finding && (waiver->step || waiver->field))
        return error_set(error, "a finding has no step or field; write two waivers");
    if (waiver->until && !date_is_valid(slice_of(waiver->until)))
        return error_set(error, "\"until\" is \"%s\"; write a date as YYYY-MM-DD", waiver->until);
    return true;
}

static json_t *find_member(json_t *object, const char *key)
{
    for (void *at = json_object_iter(object); at; at = json_object_iter_next(object, at))
        if (is_key(json_object_iter_key(at), key))
            return json_object_iter_value(at);
    return NULL;
}

static bool check_document(json_t *root, const char *name, Error *error)
{
    json_t *schema = find_member(root, "schema");
    json_t *list = find_member(root, "waivers");
    if (json_number_value(schema) > WAIVERS_SCHEMA)
        return error_set(error, "%s: its schema %g needs a later sipverdict; this reads %d", name,
                         json_number_value(schema), WAIVERS_SCHEMA);
    if (!json_is_array(list))
        return error_set(
            error, "%s: not a waiver file, which is {\"schema\": 1, \"waivers\": [...]}", name);
    if (json_number_value(schema) < 1)
        return error_set(error, "%s: it needs \"schema\": 1, with the number not in quotes", name);
    size_t known = 2U + !!find_member(root, "comment") + !!find_member(root, "$schema");
    if (json_object_size(root) > known)
        return error_set(error, "%s: only schema, waivers and comment may stand outside a waiver",
                         name);
    if (json_array_size(list) > WAIVER_LIMIT)
        return error_set(error, "%s: more than the limit of %d waivers", name, WAIVER_LIMIT);
    return true;
}

static bool read_list(Waivers *waivers, const json_t *list, const char *name, const char *today,
                      Error *error)
{
    for (size_t i = 0; i < json_array_size(list); i++) {
        Waiver *waiver = ARENA_APPEND(&waivers->arena, waivers->items, waivers->count);
        Error cause;
        if (!read_waiver(&waivers->arena, waiver, json_array_get(list, i), &cause))
            return error_set(error, "%s: waiver %zu: %s", name, i + 1, cause.text);
        waiver->expired = waiver->until && strcmp(waiver->until, today) < 0;
    }
    return true;
}

bool waivers_parse(Waivers *waivers, const char *name, Slice bytes, const char *today, Error *error)
{
    Buffer text = {0};
    json_t *root = NULL;
    if (text_decode(name, bytes, &text, error)) {
        json_error_t cause;
        root = json_loadb(text.data, text.length, JSON_REJECT_DUPLICATES, &cause);
        if (!root)
            error_set(error, "%s:%d: not JSON: %s", name, cause.line, cause.text);
    }
    bool good = root && check_document(root, name, error) &&
                read_list(waivers, find_member(root, "waivers"), name, today, error);
    json_decref(root);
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
