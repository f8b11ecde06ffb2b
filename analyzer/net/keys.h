/* The keys that the user gives. Threads may share them. */
#pragma once

#include "base/error.h"

typedef struct EspKeys EspKeys;
typedef struct TlsKeys TlsKeys;

/* Either may be NULL. */
typedef struct {
    EspKeys *esp;
    TlsKeys *tls;
} GivenKeys;

/* Reads Wireshark's esp_sa or the output of `ip xfrm state`, and an SSLKEYLOGFILE. Either path may
 * be NULL. The keys start zeroed; free them after a failure too. */
bool given_keys_load(GivenKeys *keys, const char *esp_path, const char *tls_path, Error *error);
void given_keys_free(GivenKeys *keys);
