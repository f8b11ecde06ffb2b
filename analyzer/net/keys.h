/* The keys that the user gives. Threads may share them. */
#pragma once

#include "base/error.h"

typedef struct EspKeys EspKeys;

/* Reads Wireshark's esp_sa or the output of `ip xfrm state`. */
EspKeys *esp_keys_load(const char *path, Error *error);
void esp_keys_free(EspKeys *keys);
