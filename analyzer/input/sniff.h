/* Tells what a file is from its first bytes. Its name only tells whether it is missed. */
#pragma once

#include "base/slice.h"

typedef enum {
    CONTENT_UNKNOWN,
    CONTENT_EMPTY,
    CONTENT_FOREIGN, /* known, but not read */
    CONTENT_REPORT,  /* written by this program */
    CONTENT_PCAP,
    CONTENT_PCAPNG,
    CONTENT_TEXT,
    CONTENT_GZIP,
    CONTENT_BZIP2,
    CONTENT_XZ,
    CONTENT_ZSTD,
    CONTENT_LZ4,
    CONTENT_ZIP,
    CONTENT_TAR,
} ContentKind;

typedef struct {
    ContentKind kind;
    const char *name; /* for foreign content and reports, with what to do about it */
    size_t offset;    /* of a capture's header, when something stands before it */
} Content;

enum { SNIFF_SIZE = 4096, CAPTURE_SIGNATURE_SIZE = 12 };

Content sniff(Slice start);
/* Pcap or pcapng if the bytes start with that header, else unknown. */
ContentKind sniff_capture(Slice start);
/* The name of the capture or container that the bytes start with, or NULL. */
const char *sniff_binary(Slice start);
/* Whether a file of this name should have been a capture or an archive. `unpacked` says that the
 * content meant is what its compression held. */
bool is_named_like_a_trace(Slice path, bool unpacked);

static inline bool content_is_archive(ContentKind kind)
{
    return kind == CONTENT_ZIP || kind == CONTENT_TAR;
}

static inline bool content_is_container(ContentKind kind)
{
    return kind >= CONTENT_GZIP;
}
