/* Key files in any encoding. Every key that is accepted must be one that its cipher can use. */
#include <stdlib.h>

#include "base/text_file.h"
#include "net/esp_keys.h"

static void use_keys(const EspKeys *keys, uint32_t spi)
{
    static const uint8_t packet[64];
    Decrypter decrypter = {0};
    Buffer plain = {0};
    for (const GivenKey *given = esp_keys_find(keys, spi); given; given = given->next) {
        Bytes result;
        if (given->key.cipher != CIPHER_UNSUPPORTED &&
            !esp_decrypt(&decrypter, &given->key, (Bytes){packet, sizeof(packet), 0}, &plain,
                         &result))
            abort();
    }
    buffer_free(&plain);
    decrypter_free(&decrypter);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    Buffer text = {0};
    EspKeys keys = {0};
    Error error;
    if (text_decode("keys", (Slice){(const char *)data, size}, &text, &error) &&
        esp_keys_parse(&keys, "keys", buffer_slice(&text), &error)) {
        use_keys(&keys, ANY_SPI);
        use_keys(&keys, 0x1001);
    }
    esp_keys_clear(&keys);
    buffer_free(&text);
    return 0;
}
