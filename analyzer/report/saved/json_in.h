/* Takes typed members out of parsed JSON. A get_ function takes a missing or null member for none,
 * and a need_ function refuses it. After a refusal, what they return must not be used. */
#pragma once

#include "base/wire.h"
#include "report/saved/json_tree.h"

typedef struct {
    Arena arena;
    bool failed;
    Error fault; /* the first */
} JsonDecoder;

/* Records that `key` must be `expected`. */
void decoder_refuse(JsonDecoder *decoder, const char *key, const char *expected);
const Json *json_item(const Json *object, const char *key, size_t index);

/* Followed by a NUL, unless absent. */
Slice get_slice(JsonDecoder *decoder, const Json *object, const char *key);
Slice need_slice(JsonDecoder *decoder, const Json *object, const char *key);
const char *get_string(JsonDecoder *decoder, const Json *object, const char *key);
const char *need_string(JsonDecoder *decoder, const Json *object, const char *key);
const char **need_strings(JsonDecoder *decoder, const Json *object, const char *key, size_t *count);
/* The index of the member's text in `names`, which ends in NULL. */
unsigned need_name(JsonDecoder *decoder, const Json *object, const char *key,
                   const char *const *names);
uint64_t to_number(JsonDecoder *decoder, const Json *value, const char *key, uint64_t largest);
uint64_t get_number(JsonDecoder *decoder, const Json *object, const char *key);
uint32_t get_up_to(JsonDecoder *decoder, const Json *object, const char *key, uint32_t largest);
bool get_bool(JsonDecoder *decoder, const Json *object, const char *key);
/* What put_seconds() and put_time() wrote, in nanoseconds, or TIME_UNKNOWN. */
int64_t get_duration(JsonDecoder *decoder, const Json *object, const char *key);
int64_t get_time(JsonDecoder *decoder, const Json *object, const char *key);
int64_t to_time(JsonDecoder *decoder, Slice text, const char *key);
uint64_t to_fingerprint(JsonDecoder *decoder, const Json *value, const char *key);
Endpoint get_endpoint(JsonDecoder *decoder, const Json *object, const char *key);
/* Returns zeroed room for the array's items. */
void *need_array(JsonDecoder *decoder, const Json *object, const char *key, size_t item_size,
                 size_t *count);
