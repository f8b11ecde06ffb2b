/* The lines of an SSLKEYLOGFILE. Connections are tested end to end, on what OpenSSL writes. */
#include "net/limits.h"
#include "net/tls/key_log.h"
#include "scene.h"

TestSuite(key_log, .fini = scene_clean_up);

Test(key_log, takes_a_master_secret_by_its_session)
{
    TlsKeys keys = {0};
    Error error;
    cr_assert(tls_keys_parse(
        &keys, "log", JOIN(SLICE("RSA Session-ID:0A0B Master-Key:"), filled('7', 96)), &error));
    const TlsSecret *secret = tls_keys_find(&keys, SECRET_OF_SESSION, &(TlsId){{10, 11}});
    cr_assert(secret && secret->length == 48 && secret->bytes[47] == 0x77);
    tls_keys_clear(&keys);
}

Test(key_log, names_a_line_past_the_limit_and_does_not_quote_it)
{
    TlsKeys keys = {0};
    for (uint32_t i = 0; i < TLS_SECRET_LIMIT; i++) {
        TlsId id = {0};
        memcpy(id.bytes, &i, sizeof(i));
        cr_assert(tls_keys_add(&keys, SECRET_MASTER, &id, &(TlsSecret){0}));
    }
    Error error;
    cr_assert_not(tls_keys_parse(
        &keys, "log", JOIN(SLICE("\nCLIENT_RANDOM "), filled('1', 64), SLICE(" "), filled('7', 96)),
        &error));
    cr_assert_str_eq(error.text, "log:2: more secrets than the limit of 200000");
    tls_keys_clear(&keys);
}
