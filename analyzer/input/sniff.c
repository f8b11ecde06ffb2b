/* Matches the first bytes of a file against the signatures of formats. */
#include "input/sniff.h"

#include "input/limits.h"
#include "input/log/log_reader.h"

typedef struct {
    size_t at;
    const char *magic;
    size_t length;
    ContentKind kind;
    const char *name;
} Signature;

enum { REPORT_HEAD_SIZE = 128 };

#define MAGIC(literal) literal, sizeof(literal) - 1

/* A pcap header is matched with its major version, since it is also sought further in. */
static const Signature captures[] = {
    {0, MAGIC("\xD4\xC3\xB2\xA1\2\0"), CONTENT_PCAP, "pcap"},
    {0, MAGIC("\xA1\xB2\xC3\xD4\0\2"), CONTENT_PCAP, "pcap"},
    {0, MAGIC("\x4D\x3C\xB2\xA1\2\0"), CONTENT_PCAP, "pcap"},
    {0, MAGIC("\xA1\xB2\x3C\x4D\0\2"), CONTENT_PCAP, "pcap"},
    {0, MAGIC("\x34\xCD\xB2\xA1\2\0"), CONTENT_PCAP, "pcap"},
    {0, MAGIC("\xA1\xB2\xCD\x34\0\2"), CONTENT_PCAP, "pcap"},
    {8, MAGIC("\x4D\x3C\x2B\x1A"), CONTENT_PCAPNG, "pcapng"},
    {8, MAGIC("\x1A\x2B\x3C\x4D"), CONTENT_PCAPNG, "pcapng"},
};

static const Signature others[] = {
    {257, MAGIC("ustar\0"), CONTENT_TAR, "tar"},
    {257, MAGIC("ustar  \0"), CONTENT_TAR, "tar"},
    {0, MAGIC("\x1F\x8B\x08"), CONTENT_GZIP, "gzip"},
    {4, MAGIC("1AY&SY"), CONTENT_BZIP2, "bzip2"},
    {0, MAGIC("\xFD\x37zXZ\0"), CONTENT_XZ, "xz"},
    {0, MAGIC("\x28\xB5\x2F\xFD"), CONTENT_ZSTD, "zstd"},
    {1, MAGIC("\x2A\x4D\x18"), CONTENT_ZSTD, "zstd"}, /* a skippable frame, as pzstd writes */
    {0, MAGIC("\x04\x22\x4D\x18"), CONTENT_LZ4, "lz4"},
    {0, MAGIC("PK\3\4"), CONTENT_ZIP, "zip"},
    {0, MAGIC("PK\5\6"), CONTENT_ZIP, "zip"},
    {0, MAGIC("7z\xBC\xAF\x27\x1C"), CONTENT_FOREIGN, "a 7z archive; unpack it first"},
    {0, MAGIC("Rar!\x1A\x07"), CONTENT_FOREIGN, "a RAR archive; unpack it first"},
    {0, MAGIC("snoop\0\0\0"), CONTENT_FOREIGN, "a snoop capture; convert it with editcap"},
    {0, MAGIC("GMBU\0"), CONTENT_FOREIGN, "a Network Monitor capture; convert it with editcap"},
    {0, MAGIC("XCP\0"), CONTENT_FOREIGN, "a NetXRay capture; convert it with editcap"},
};

static const Signature *match(const Signature *signatures, size_t count, Slice start)
{
    for (const Signature *each = signatures; each < signatures + count; each++) {
        if (slice_starts(slice_skip(start, each->at), (Slice){each->magic, each->length}) &&
            (each->kind != CONTENT_PCAPNG || slice_starts(start, SLICE("\n\r\r\n"))))
            return each;
    }
    return NULL;
}

ContentKind sniff_capture(Slice start)
{
    /* It is asked at every byte of damage, and a signature starts with one of these. */
    bool possible = start.length && strchr("\xD4\xA1\x4D\x34\n", start.data[0]);
    const Signature *found = possible ? match(captures, COUNT_OF(captures), start) : NULL;
    return found ? found->kind : CONTENT_UNKNOWN;
}

const char *sniff_binary(Slice start)
{
    const Signature *found = match(captures, COUNT_OF(captures), start);
    found = found ? found : match(others, COUNT_OF(others), start);
    return !found ? NULL : found->kind == CONTENT_FOREIGN ? "binary" : found->name;
}

/* Takes the last ending off a name if it is one of these. Rotation may have added a number. */
static bool take_ending(Slice *name, const char *endings)
{
    Slice stem = *name;
    for (size_t pass = 0; pass < 2; pass++) {
        for (Slice rest = slice_of(endings); rest.length;) {
            Slice ending = slice_next_word(&rest);
            if (slice_equal_nocase(slice_skip(stem, stem.length - ending.length), ending)) {
                name->length = stem.length - ending.length;
                return true;
            }
        }
        while (stem.length && strchr("0123456789._-", stem.data[stem.length - 1]))
            stem.length--;
    }
    return false;
}

bool is_named_like_a_trace(Slice path, bool unpacked)
{
    const char *slash = memrchr(path.data, '/', path.length);
    Slice name = slash ? slice_skip(path, (size_t)(slash + 1 - path.data)) : path;
    if (slice_starts(name, SLICE("._"))) /* macOS keeps a file's attributes under this name */
        return false;
    if (take_ending(&name, ".gz .bz2 .xz .zst .lz4") && !unpacked)
        return true;
    return take_ending(&name, ".pcap .pcapng .cap .ntar .snoop .erf .etl .zip .7z .rar .tar .tgz "
                              ".tbz2 .txz .tzst .lzma .lz .z .cab");
}

static bool has(Slice text, const char *part)
{
    return slice_find(text, slice_of(part)).data != NULL;
}

/* Our own reports quote whole messages, and would be judged once more as logs. */
static const char *own_report(Slice start)
{
    Slice head = slice_take(slice_trim(start), REPORT_HEAD_SIZE);
    bool as_written = has(head, "\"sipverdict\"") && has(head, "\"results\"");
    bool keys_sorted = has(head, "\"exit_status\"") && has(head, "\"inputs\"");
    if (slice_starts(head, SLICE("{")) && (as_written || keys_sorted))
        return "a file of saved results, not a trace; give it to `sipverdict report`";
    if (slice_starts(head, SLICE("<")) &&
        (has(head, "<meta name='generator' content='sipverdict'>") ||
         has(head, "<testsuites name=\"sipverdict\"")))
        return "a report of sipverdict, not a trace";
    return NULL;
}

Content sniff(Slice start)
{
    if (start.length == 0)
        return (Content){.kind = CONTENT_EMPTY};
    const Signature *found = match(captures, COUNT_OF(captures), start);
    if (!found)
        found = match(others, COUNT_OF(others), start);
    /* Web exports put a newline or HTTP headers first; `tcpdump -w - 2>&1` puts its greeting. */
    size_t offset = 0;
    while (!found && offset < HEADER_OFFSET_LIMIT && offset < start.length)
        found = match(captures, COUNT_OF(captures), slice_skip(start, ++offset));
    if (found)
        return (Content){.kind = found->kind, .name = found->name, .offset = offset};
    const char *report = own_report(start);
    if (report)
        return (Content){.kind = CONTENT_REPORT, .name = report};
    bool text = log_looks_like_text(slice_take(start, SNIFF_SIZE));
    return (Content){.kind = text ? CONTENT_TEXT : CONTENT_UNKNOWN};
}
