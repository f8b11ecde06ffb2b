/* Joins handshake messages from their records, and reads three kinds (RFC 5246 7.4, 8446 4). */
#include "net/tls/handshake.h"

#include "net/limits.h"

enum { CLIENT_HELLO = 1, SERVER_HELLO = 2, NEW_SESSION_TICKET = 4, MESSAGE_HEADER_SIZE = 4 };
enum { ENCRYPT_THEN_MAC = 22, SESSION_TICKET = 35, SUPPORTED_VERSIONS = 43 };

StartMatch tls_starts_hello(Slice bytes)
{
    const uint8_t *at = bytes_of(bytes).data;
    if (!slice_starts(SLICE("\x16\x03"), slice_take(bytes, 2)))
        return START_NO;
    if (bytes.length <= TLS_HEADER_SIZE + 1)
        return START_MAYBE;
    bool is_hello = at[5] == CLIENT_HELLO || at[5] == SERVER_HELLO;
    return at[2] <= 4 && is_hello && at[6] == 0 ? START_YES : START_NO;
}

/* Past the end, numbers are 0 and vectors are empty. */
static size_t take_number(Slice *rest, size_t size)
{
    size_t number = 0;
    for (size_t i = 0; i < size && size <= rest->length; i++)
        number = number << 8 | (uint8_t)rest->data[i];
    *rest = slice_skip(*rest, size);
    return number;
}

static Slice take_bytes(Slice *rest, size_t length)
{
    Slice bytes = slice_take(*rest, length);
    *rest = slice_skip(*rest, length);
    return bytes;
}

static Slice take_vector(Slice *rest, size_t length_size)
{
    size_t length = take_number(rest, length_size);
    return take_bytes(rest, length);
}

static TlsId id_of(Slice bytes)
{
    TlsId id = {0};
    memcpy(id.bytes, bytes.data, smaller(bytes.length, TLS_ID_SIZE));
    return id;
}

static Slice find_extension(Slice extensions, size_t wanted)
{
    while (extensions.length) {
        size_t type = take_number(&extensions, 2);
        Slice value = take_vector(&extensions, 2);
        if (type == wanted)
            return value;
    }
    return NO_SLICE;
}

static void read_client_hello(Handshake *handshake, Slice rest)
{
    take_number(&rest, 2);
    /* With a tap for each direction, the answer to the first hello may have come before it. */
    if (handshake->client_hellos)
        *handshake = (Handshake){.client_hellos = handshake->client_hellos};
    handshake->client_hellos++;
    handshake->agreement.client_random = id_of(take_bytes(&rest, TLS_ID_SIZE));
    take_vector(&rest, 1); /* the session */
    take_vector(&rest, 2); /* cipher suites */
    take_vector(&rest, 1); /* compression */
    Slice ticket = find_extension(take_vector(&rest, 2), SESSION_TICKET);
    if (ticket.length)
        handshake->offered_ticket = tls_digest(ticket);
}

static void read_server_hello(Handshake *handshake, Slice rest)
{
    TlsAgreement *agreement = &handshake->agreement;
    agreement->version = (uint16_t)take_number(&rest, 2);
    agreement->server_random = id_of(take_bytes(&rest, TLS_ID_SIZE));
    handshake->session_id = id_of(take_vector(&rest, 1));
    agreement->suite = (uint16_t)take_number(&rest, 2);
    if (take_number(&rest, 1)) /* compressed records are as unreadable as an unknown suite */
        agreement->suite = 0;
    Slice extensions = take_vector(&rest, 2);
    agreement->encrypt_then_mac = find_extension(extensions, ENCRYPT_THEN_MAC).data != NULL;
    Slice version = find_extension(extensions, SUPPORTED_VERSIONS);
    if (version.length)
        agreement->version = (uint16_t)take_number(&version, 2);
}

static void read_message(Handshake *handshake, HandshakeReader *reader, size_t type, Slice body)
{
    reader->is_server = type != CLIENT_HELLO;
    if (type == CLIENT_HELLO) {
        read_client_hello(handshake, body);
    } else if (type == SERVER_HELLO) {
        read_server_hello(handshake, body);
    } else {
        take_number(&body, 4); /* its lifetime */
        handshake->issued_ticket = tls_digest(take_vector(&body, 2));
    }
}

void handshake_read(Handshake *handshake, HandshakeReader *reader, Slice content)
{
    reader->to_skip -= take_bytes(&content, reader->to_skip).length;
    buffer_add(&reader->unfinished, content);
    Slice rest = buffer_slice(&reader->unfinished);
    while (rest.length >= MESSAGE_HEADER_SIZE) {
        Slice after = rest;
        size_t type = take_number(&after, 1);
        size_t length = take_number(&after, 3);
        Slice body = take_bytes(&after, length);
        if ((type != CLIENT_HELLO && type != SERVER_HELLO && type != NEW_SESSION_TICKET) ||
            length > TLS_HELLO_LIMIT)
            reader->to_skip = length - body.length;
        else if (body.length == length)
            read_message(handshake, reader, type, body);
        else
            break;
        rest = after;
    }
    if (rest.length)
        buffer_drop_front(&reader->unfinished, reader->unfinished.length - rest.length);
    else
        buffer_free(&reader->unfinished);
}

void handshake_reader_reset(HandshakeReader *reader)
{
    buffer_free(&reader->unfinished);
    reader->to_skip = 0;
}
