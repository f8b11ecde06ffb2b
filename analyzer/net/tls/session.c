/* Finds the keys and the number of each record by trial: those that are due, then those that may
 * follow. So a change of keys needs no message that announces it, which may have been lost. */
#include "net/tls/session.h"

#include "net/limits.h"

enum { SHORTEST_RECORD = TLS_HEADER_SIZE + 17, FULL_SEARCHES = 8, SERVER_FLIGHT = 6 /* records */ };

typedef struct {
    Tls *tls;
    TlsSession *session;
    TlsDirection *direction;
    Bytes record;
    Buffer *plain;
    uint8_t type; /* of the content, once it is opened */
    bool follows_loss;
} Trial;

static const TlsSecret *find_secret(const Tls *tls, SecretKind kind, const TlsId *id)
{
    const TlsSecret *secret = tls_keys_find(tls->given, kind, id);
    return secret ? secret : tls_keys_find(&tls->learned, kind, id);
}

/* A resumed session keeps its master secret, and not every library logs it again. */
static const TlsSecret *find_master(const Tls *tls, const Handshake *handshake)
{
    const TlsSecret *master = find_secret(tls, SECRET_MASTER, &handshake->agreement.client_random);
    if (!master)
        master = find_secret(tls, SECRET_OF_SESSION, &handshake->session_id);
    return master ? master : find_secret(tls, SECRET_OF_SESSION, &handshake->offered_ticket);
}

static void remember_session(Tls *tls, const Handshake *handshake, TlsSecret master)
{
    static const TlsId none;
    const TlsId *names[] = {&handshake->session_id, &handshake->issued_ticket};
    for (size_t i = 0; i < COUNT_OF(names); i++)
        if (memcmp(names[i], &none, sizeof(none)) != 0)
            tls_keys_add(&tls->learned, SECRET_OF_SESSION, names[i], &master);
}

static const TlsSecret *secret_of(const Trial *trial, Epoch epoch)
{
    bool of_server = trial->direction->reader.is_server;
    if (epoch == EPOCH_EARLY && of_server)
        return NULL;
    SecretKind kind = SECRET_EARLY;
    if (epoch == EPOCH_HANDSHAKE)
        kind = of_server ? SECRET_SERVER_HANDSHAKE : SECRET_CLIENT_HANDSHAKE;
    else if (epoch == EPOCH_TRAFFIC)
        kind = of_server ? SECRET_SERVER_TRAFFIC : SECRET_CLIENT_TRAFFIC;
    return find_secret(trial->tls, kind, &trial->session->handshake.agreement.client_random);
}

/* After many failures, only the likeliest number is worth the time. */
static bool try_keys(Trial *trial, const RecordKeys *keys, uint64_t first, uint64_t first_of_data)
{
    TlsDirection *direction = trial->direction;
    Tls *tls = trial->tls;
    bool is_full = direction->failures < FULL_SEARCHES &&
                   tls->guesses < TLS_GUESS_ALLOWANCE + tls->bytes / TLS_BYTES_PER_GUESS;
    for (uint64_t number = first + (is_full ? 0 : direction->failures);
         number <= first + (is_full ? direction->slack : direction->failures); number++) {
        tls->guesses += is_full && number > first;
        trial->type = tls_open(&tls->crypto, keys, number, trial->record, trial->plain);
        if (trial->type) {
            trial->follows_loss = number > first_of_data;
            direction->keys = *keys;
            direction->number = number + 1;
            return true;
        }
    }
    return false;
}

static bool try_secret(Trial *trial, Epoch epoch, const TlsSecret *secret)
{
    TlsDirection *direction = trial->direction;
    uint16_t agreed = trial->session->handshake.agreement.suite;
    /* Early data comes before the suite is agreed. */
    for (uint16_t suite = TLS_FIRST_13_SUITE; secret && suite <= TLS_LAST_13_SUITE; suite++) {
        if (agreed && agreed != suite && epoch != EPOCH_EARLY)
            continue;
        RecordKeys keys = tls13_keys(suite, secret);
        if (try_keys(trial, &keys, 0, epoch == EPOCH_HANDSHAKE ? UINT64_MAX : 0)) {
            direction->epoch = epoch;
            direction->secret = *secret;
            return true;
        }
    }
    return false;
}

static bool try_later_13_keys(Trial *trial)
{
    const TlsDirection *direction = trial->direction;
    if (direction->epoch == EPOCH_TRAFFIC) {
        TlsSecret next = tls13_next_secret(&direction->secret);
        return try_secret(trial, EPOCH_TRAFFIC, &next);
    }
    for (Epoch epoch = direction->epoch + 1; epoch <= EPOCH_TRAFFIC; epoch++)
        if (try_secret(trial, epoch, secret_of(trial, epoch)))
            return true;
    return false;
}

/* Of the first handshake, or of a renegotiation. The first record is the Finished. */
static bool try_later_12_keys(Trial *trial)
{
    TlsDirection *direction = trial->direction;
    const Handshake *handshake = &trial->session->handshake;
    const TlsSecret *master = find_master(trial->tls, handshake);
    if (!master || direction->keyed_hello == handshake->client_hellos)
        return false;
    RecordKeys keys = tls12_keys(&handshake->agreement, master, direction->reader.is_server);
    if (!try_keys(trial, &keys, 0, 1))
        return false;
    direction->epoch = EPOCH_TRAFFIC;
    direction->keyed_hello = handshake->client_hellos;
    direction->is_protected = true;
    remember_session(trial->tls, handshake, *master);
    return true;
}

static bool open_record(Trial *trial)
{
    TlsDirection *direction = trial->direction;
    RecordKeys keys = direction->keys;
    uint64_t due = direction->number;
    if (keys.suite &&
        try_keys(trial, &keys, due, direction->epoch == EPOCH_HANDSHAKE ? UINT64_MAX : due))
        return true;
    /* What was lost under the old keys left no number behind. */
    bool had_gap = direction->epoch == EPOCH_TRAFFIC && direction->slack;
    bool is_12 = trial->session->handshake.agreement.version == TLS_12;
    bool opened = is_12 ? try_later_12_keys(trial) : try_later_13_keys(trial);
    trial->follows_loss |= opened && had_gap;
    return opened;
}

static TlsOutcome why_unopened(const Trial *trial)
{
    const TlsSession *session = trial->session;
    const Handshake *handshake = &session->handshake;
    const TlsAgreement *agreement = &handshake->agreement;
    const TlsDirection *direction = trial->direction;
    if (direction->epoch == EPOCH_TRAFFIC)
        return TLS_UNVERIFIED;
    if (trial->record.data[0] != TLS_APPLICATION_DATA)
        return TLS_NO_DATA;
    if (!handshake->client_hellos && agreement->version == TLS_13 && direction->reader.is_server &&
        direction->failures < SERVER_FLIGHT)
        return TLS_NO_DATA; /* the hello may yet come */
    bool has_master = find_master(trial->tls, handshake);
    if (!handshake->client_hellos || (!agreement->version && has_master))
        return TLS_NO_HELLO;
    if (agreement->version && (agreement->version < TLS_12 || !tls_suite(agreement->suite)))
        return TLS_UNSUPPORTED;
    if (agreement->version == TLS_12 ? !has_master : !secret_of(trial, EPOCH_TRAFFIC))
        return TLS_NO_KEY;
    /* A log may leave out the secrets of the handshake, which is then a flight of a few records. */
    if (agreement->version == TLS_13 && !secret_of(trial, EPOCH_HANDSHAKE) &&
        direction->failures < (direction->reader.is_server ? (size_t)SERVER_FLIGHT : 1))
        return TLS_NO_DATA;
    if (session->has_opened || !agreement->version)
        return TLS_UNVERIFIED;
    if (agreement->version == TLS_13) /* one damaged record does not speak against a key */
        return direction->failures ? TLS_WRONG_KEY : TLS_NO_DATA;
    /* A session that was only offered has lent its secret in vain. */
    return find_secret(trial->tls, SECRET_MASTER, &agreement->client_random) ? TLS_WRONG_KEY
                                                                             : TLS_NO_KEY;
}

TlsReading tls_read_record(Tls *tls, TlsSession *session, TlsDirection *direction, Bytes record,
                           Buffer *plain)
{
    uint8_t type = record.data[0];
    Handshake *handshake = &session->handshake;
    if (type != TLS_APPLICATION_DATA && !direction->is_protected) {
        if (type == TLS_HANDSHAKE)
            handshake_read(handshake, &direction->reader,
                           bytes_text(bytes_skip(record, TLS_HEADER_SIZE)));
        /* TLS 1.3 sends this record too, but only for show. */
        uint16_t version = handshake->agreement.version;
        direction->is_protected = type == TLS_CHANGE_CIPHER && version && version != TLS_13;
        return (TlsReading){TLS_NO_DATA, false, false};
    }
    tls->bytes += record.length;
    Trial trial = {tls, session, direction, record, plain, 0, false};
    if (!open_record(&trial)) {
        TlsOutcome outcome = why_unopened(&trial);
        direction->failures++;
        tls_note_gap(direction, 0);
        return (TlsReading){outcome, false, false};
    }
    session->has_opened = true;
    direction->slack = direction->failures = 0;
    if (trial.type == TLS_HANDSHAKE && !direction->keys.is_13)
        handshake_read(handshake, &direction->reader, buffer_slice(plain));
    return (TlsReading){trial.type == TLS_APPLICATION_DATA ? TLS_DATA : TLS_NO_DATA, true,
                        trial.follows_loss};
}

void tls_note_gap(TlsDirection *direction, size_t length)
{
    direction->slack = smaller(direction->slack + length / SHORTEST_RECORD + 1, TLS_SLACK_LIMIT);
    if (length)
        direction->failures = 0;
    handshake_reader_reset(&direction->reader);
}

void tls_free(Tls *tls)
{
    tls_keys_clear(&tls->learned);
    tls_crypto_free(&tls->crypto);
}
