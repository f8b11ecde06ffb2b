/* gzip through zlib itself. libarchive 3.6 ignores gzip's checksum, so that damage would reach the
 * verdicts, and drops the last 64 KiB before a cut, which is all of a one-call capture. */
#pragma once

#include "input/byte_stream.h"

/* `outer` must outlive the stream. */
ByteStream *gzip_stream_open(ByteStream *outer);
