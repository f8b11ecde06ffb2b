/* Loads the user's key files. */
#include "net/keys.h"

#include <stdlib.h>

#include "base/memory.h"
#include "base/text_file.h"
#include "net/esp_keys.h"
#include "net/tls/key_log.h"

bool given_keys_load(GivenKeys *keys, const char *esp_path, const char *tls_path, Error *error)
{
    Buffer text = {0};
    bool loaded = true;
    if (esp_path) {
        keys->esp = memory_zeroed(1, sizeof(*keys->esp));
        loaded = text_file_read(esp_path, &text, error) &&
                 esp_keys_parse(keys->esp, esp_path, buffer_slice(&text), error);
    }
    if (tls_path && loaded) {
        buffer_truncate(&text, 0);
        keys->tls = memory_zeroed(1, sizeof(*keys->tls));
        loaded = text_file_read(tls_path, &text, error) &&
                 tls_keys_parse(keys->tls, tls_path, buffer_slice(&text), error);
    }
    buffer_free(&text);
    return loaded;
}

void given_keys_free(GivenKeys *keys)
{
    if (keys->esp)
        esp_keys_clear(keys->esp);
    if (keys->tls)
        tls_keys_clear(keys->tls);
    free(keys->esp);
    free(keys->tls);
}
