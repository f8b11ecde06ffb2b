/* Append-only lists of records. Those idle for longest move to disk when memory runs over. */
#pragma once

#include "base/list.h"
#include "base/wire.h"
#include "session/tracker/spill_file.h"

typedef struct JournalTail JournalTail;
typedef struct Piece Piece;

/* A zeroed Journal is empty. One that is not must stay at its address. */
typedef struct {
    JournalTail *tail; /* the records in memory */
    SpillBlock last;   /* those before them; each block names the one before it */
} Journal;

typedef struct {
    size_t budget;
    size_t overhead; /* what the journals' owners hold in memory, which shares the budget */
    size_t resident;
    List tails; /* in order of last use */
    SpillFile file;
    Buffer block;      /* being written */
    bool disk_refuses; /* then everything stays in memory */
    int read_error;    /* an errno value */
} JournalStore;

typedef struct {
    uint32_t kind; /* the owner's choice */
    uint32_t size;
    _Alignas(8) char bytes[];
} Record;

/* Records that have left their journal. */
typedef struct {
    Piece *first;
    size_t size;
    bool incomplete; /* the disk did not give them all back */
} Records;

typedef struct {
    Piece *piece;
    size_t offset;
} RecordCursor;

/* Returns room for `size` bytes, valid until journal_trim(). */
void *journal_add(JournalStore *store, Journal *journal, uint32_t kind, size_t size);
/* Copies the message and returns the copy of its text. */
char *journal_add_message(JournalStore *store, Journal *journal, uint32_t kind,
                          const WireMessage *message);
/* Empties the journal. */
Records journal_take(JournalStore *store, Journal *journal);
/* For a journal that now falls idle: moves it to disk if memory is nearly used up. That is cheaper
 * than waiting for journal_trim(), which would take the very ones that are needed next. */
void journal_rest(JournalStore *store, Journal *journal);
/* Keeps to the budget, unless the disk refuses. */
void journal_trim(JournalStore *store);
/* Every journal must be empty. */
void journal_store_free(JournalStore *store);

/* Start with {records.first}. NULL at the end. */
Record *record_next(RecordCursor *cursor);
const WireMessage *record_message(Record *record);
void records_free(Records *records);
