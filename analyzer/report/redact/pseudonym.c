/* Stand-ins that are the same wherever a value recurs. */
#include "report/redact/pseudonym.h"

#include "base/memory.h"

enum { DIGEST_SIZE = 32, LETTER_COUNT = 10 };

void pseudonyms_open(Pseudonyms *pseudonyms)
{
    *pseudonyms =
        (Pseudonyms){.sha256 = EVP_MD_fetch(NULL, "SHA256", NULL), .context = EVP_MD_CTX_new()};
    if (!pseudonyms->sha256 || !pseudonyms->context)
        memory_exhausted();
}

void pseudonyms_close(Pseudonyms *pseudonyms)
{
    EVP_MD_CTX_free(pseudonyms->context);
    EVP_MD_free(pseudonyms->sha256);
    buffer_free(&pseudonyms->value);
}

/* No more than a third of a digest is ever shown, so it cannot be extended. */
static void hash(Pseudonyms *pseudonyms, Slice value, uint8_t digest[DIGEST_SIZE])
{
    EVP_MD_CTX *context = pseudonyms->context;
    if (!EVP_DigestInit_ex(context, pseudonyms->sha256, NULL) ||
        !EVP_DigestUpdate(context, pseudonyms->key, sizeof(pseudonyms->key)) ||
        !EVP_DigestUpdate(context, value.data, pseudonyms->keyed ? value.length : 0) ||
        !EVP_DigestFinal_ex(context, digest, NULL))
        memory_exhausted();
}

void pseudonyms_seed(Pseudonyms *pseudonyms, Slice secret)
{
    pseudonyms->keyed = true;
    memset(pseudonyms->recent, 0, sizeof(pseudonyms->recent));
    hash(pseudonyms, secret, pseudonyms->key);
}

static bool is_number(Slice value)
{
    size_t digits = 0;
    for (size_t i = 0; i < value.length; i++) {
        digits += ascii_is_digit(value.data[i]);
        if (!value.data[i] || !strchr("0123456789+-.() ", value.data[i]))
            return false;
    }
    return digits > 0;
}

void pseudonym_add(Pseudonyms *pseudonyms, Buffer *out, IdentifierKind kind, Slice value)
{
    static const char *const PREFIXES[] = {
        [IDENTIFIER_NUMBER] = "number-", [IDENTIFIER_USER] = "user-",
        [IDENTIFIER_NAME] = "name-",     [IDENTIFIER_CELL] = "place-",
        [IDENTIFIER_SECRET] = "secret-", [IDENTIFIER_OPAQUE] = "id-",
        [IDENTIFIER_HOST] = "host-",     [IDENTIFIER_UNKNOWN] = "text-",
        [IDENTIFIER_PHRASE] = "text-"};
    /* Consonants only: a stand-in spells no word and is never taken for a number again. */
    static const char LETTERS[] = "bcdfghjkmnpqrstvwxz";
    if ((kind == IDENTIFIER_USER || kind == IDENTIFIER_NAME || kind == IDENTIFIER_HOST) &&
        is_number(value))
        kind = IDENTIFIER_NUMBER;
    buffer_truncate(&pseudonyms->value, 0);
    for (size_t i = 0; i < value.length; i++)
        if (kind != IDENTIFIER_NUMBER || ascii_is_digit(value.data[i]))
            buffer_add_char(&pseudonyms->value, ascii_lower(value.data[i]));
    uint8_t digest[DIGEST_SIZE];
    hash(pseudonyms, buffer_slice(&pseudonyms->value), digest);
    if (kind == IDENTIFIER_NUMBER && slice_starts(value, SLICE("+")))
        buffer_add_char(out, '+');
    buffer_add_string(out, PREFIXES[kind]);
    for (size_t i = 0; i < LETTER_COUNT; i++)
        buffer_add_char(out, LETTERS[digest[i] % (sizeof(LETTERS) - 1)]);
}

Address pseudonym_address(Pseudonyms *pseudonyms, const Address *address)
{
    Address other = {.version = address->version};
    if (address_equal(address, &other))
        return other;
    for (size_t i = 0; i < COUNT_OF(pseudonyms->recent); i++)
        if (address_equal(address, &pseudonyms->recent[i].real))
            return pseudonyms->recent[i].other;
    uint8_t digest[DIGEST_SIZE];
    hash(pseudonyms, (Slice){(const char *)address, sizeof(*address)}, digest);
    if (address->version == 4) {
        memcpy(other.bytes, digest, 4);
        other.bytes[0] |= 0xf0;
    } else {
        other.bytes[0] = 0xfd;
        memcpy(other.bytes + 10, digest, 6);
    }
    pseudonyms->recent[1] = pseudonyms->recent[0];
    pseudonyms->recent[0].real = *address;
    pseudonyms->recent[0].other = other;
    return other;
}
