/* Compressed files and archives. A compressed file is a container of one entry without a name. */
#pragma once

#include "input/byte_stream.h"
#include "input/sniff.h"

typedef struct Container Container;

/* `outer` must outlive the container. */
Container *container_open(ByteStream *outer, Content content);
/* The next regular file, or NULL at the end or with a fault. Free it before asking for another.
 * The name lives as long as the stream. */
ByteStream *container_next(Container *container, const char **name);
void container_free(Container *container);
