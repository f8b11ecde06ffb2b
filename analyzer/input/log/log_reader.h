/* Finds SIP messages in a text log of any tool. */
#pragma once

#include "base/wire.h"

typedef struct LogReader LogReader;

/* Fills `into` with up to `size` bytes; 0 at the end. */
typedef size_t LogSource(void *context, char *into, size_t size);

/* Whether a file that starts so is text, in any encoding that the reader knows. */
bool log_looks_like_text(Slice start);

/* The reader sets the format of `input` and adds its warnings. It counts no messages. */
LogReader *log_reader_new(LogSource *source, void *context, InputSummary *input);
/* False at the end. The message is valid until the next call. */
bool log_reader_next(LogReader *reader, WireMessage *message);
void log_reader_free(LogReader *reader);
