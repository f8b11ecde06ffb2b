/* Finds SIP messages in a text log of any tool. */
#pragma once

#include "input/record.h"

typedef struct LogReader LogReader;

/* Fills `into` with up to `size` bytes; 0 at the end. */
typedef size_t LogSource(void *context, char *into, size_t size);

/* Whether a file that starts so is text, in any encoding that the reader knows. */
bool log_looks_like_text(Slice start);

/* The reader sets the format of `input` and adds its warnings. It counts no messages. */
LogReader *log_reader_new(LogSource *source, void *context, InputSummary *input);
/* Gives a message, or a packet from a hex dump; false at the end. */
bool log_reader_next(LogReader *reader, Record *record);
void log_reader_free(LogReader *reader);
