/* Reads the lines of a key log: a label, the client's random and a secret. */
#include "net/tls/key_log.h"

#include "net/limits.h"

typedef struct {
    uint8_t kind;
    TlsId id;
} SecretName;

typedef struct {
    TableEntry entry;
    SecretName name;
    TlsSecret secret;
} LoggedSecret;

static const char *const labels[] = {
    [SECRET_EARLY] = "CLIENT_EARLY_TRAFFIC_SECRET",
    [SECRET_CLIENT_HANDSHAKE] = "CLIENT_HANDSHAKE_TRAFFIC_SECRET",
    [SECRET_SERVER_HANDSHAKE] = "SERVER_HANDSHAKE_TRAFFIC_SECRET",
    [SECRET_CLIENT_TRAFFIC] = "CLIENT_TRAFFIC_SECRET_0",
    [SECRET_SERVER_TRAFFIC] = "SERVER_TRAFFIC_SECRET_0",
    [SECRET_MASTER] = "CLIENT_RANDOM",
    [SECRET_OF_SESSION] = "Session-ID:", /* RSA Session-ID:... Master-Key:... */
};

static LoggedSecret *find(const TlsKeys *keys, SecretKind kind, const TlsId *id)
{
    SecretName name = {(uint8_t)kind, *id};
    TableEntry *entry = keys ? table_find(&keys->secrets, KEY_OF(name)) : NULL;
    return entry ? CONTAINER_OF(entry, LoggedSecret, entry) : NULL;
}

const TlsSecret *tls_keys_find(const TlsKeys *keys, SecretKind kind, const TlsId *id)
{
    const LoggedSecret *logged = find(keys, kind, id);
    return logged ? &logged->secret : NULL;
}

bool tls_keys_add(TlsKeys *keys, SecretKind kind, const TlsId *id, const TlsSecret *secret)
{
    LoggedSecret *logged = find(keys, kind, id);
    if (!logged) {
        if (keys->secrets.count == TLS_SECRET_LIMIT)
            return false;
        logged = ARENA_NEW(&keys->arena, LoggedSecret, 1);
        logged->name = (SecretName){(uint8_t)kind, *id};
        table_insert(&keys->secrets, &logged->entry, KEY_OF(logged->name));
    }
    logged->secret = *secret;
    return true;
}

/* Passes over quotes and the separators of a spreadsheet. */
static Slice next_hex(Slice *rest)
{
    size_t length = 0;
    while (rest->length && !ascii_is_alphanumeric(rest->data[0]))
        *rest = slice_skip(*rest, 1);
    while (length < rest->length && ascii_is_alphanumeric(rest->data[length]))
        length++;
    Slice digits = slice_take(*rest, length);
    *rest = slice_skip(*rest, length);
    return digits;
}

/* `rest` follows the label. */
static bool read_secret(TlsKeys *keys, const char *name, size_t line, SecretKind kind, Slice rest)
{
    TlsId id = {0};
    TlsSecret secret = {0};
    size_t length = 0;
    if (!key_read_hex(next_hex(&rest), id.bytes, TLS_ID_SIZE, &length) ||
        (kind == SECRET_OF_SESSION ? length == 0 : length != TLS_ID_SIZE))
        return bad_line(&keys->bad_lines, name, line, "expected 64 hexadecimal digits after %s",
                        labels[kind]);
    if (kind == SECRET_OF_SESSION)
        slice_cut(&rest, ':');
    if (!key_read_hex(next_hex(&rest), secret.bytes, TLS_SECRET_SIZE, &length) ||
        (length != TLS_SECRET_SIZE && (length != 32 || kind >= SECRET_MASTER)))
        return bad_line(&keys->bad_lines, name, line, "the secret is not %s96 hexadecimal digits",
                        kind >= SECRET_MASTER ? "" : "64 or ");
    secret.length = (uint8_t)length;
    return tls_keys_add(keys, kind, &id, &secret) ||
           bad_line(&keys->bad_lines, name, line, "more secrets than the limit of %d",
                    TLS_SECRET_LIMIT);
}

/* A label may stand anywhere in its line, since servers write secrets into their logs. */
bool tls_keys_parse(TlsKeys *keys, const char *name, Slice text, Error *error)
{
    bool found = false;
    for (size_t number = 1; text.length; number++) {
        Slice line = slice_trim(slice_next_line(&text));
        if (slice_starts(line, SLICE("#")) || slice_starts_nocase(line, SLICE("PMS_")))
            continue;
        for (size_t kind = 0; kind < COUNT_OF(labels); kind++) {
            Slice label = slice_find_nocase(line, slice_of(labels[kind]));
            if (label.data)
                found |= read_secret(keys, name, number, (SecretKind)kind,
                                     slice_skip(label, strlen(labels[kind])));
        }
    }
    return found || bad_lines_refuse(&keys->bad_lines, name,
                                     "no TLS secret found; expected an SSLKEYLOGFILE, with lines "
                                     "such as CLIENT_RANDOM (a private key does not serve)",
                                     error);
}

void tls_keys_clear(TlsKeys *keys)
{
    table_free(&keys->secrets);
    buffer_free(&keys->bad_lines.first);
    arena_free(&keys->arena);
}
