/* Descends through nested containers to each capture and log. */
#include "input/walk.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/memory.h"
#include "input/container.h"
#include "input/file_stream.h"
#include "input/limits.h"

typedef struct {
    ByteStream *stream;
    Container *container; /* what the stream holds; NULL for the innermost layer */
    size_t path_length;
    bool is_named; /* the file or an archive's entry, not the content of a compressed one */
} Layer;

struct Walk {
    Reading reading;
    Layer layers[CONTAINER_DEPTH_LIMIT + 1];
    size_t depth;
    Buffer path;
    bool in_folder;
    bool started;
    bool found_something; /* a trace or an error, as opposed to entries passed over */
    size_t entry_count;
};

Walk *walk_open(const char *path, bool in_folder, const ReadOptions *options)
{
    Walk *walk = memory_zeroed(1, sizeof(*walk));
    walk->reading.options = *options;
    walk->in_folder = in_folder;
    buffer_add_string(&walk->path, path);
    return walk;
}

static Layer *top(Walk *walk)
{
    return &walk->layers[walk->depth - 1];
}

static void push(Walk *walk, ByteStream *stream, bool is_named)
{
    walk->layers[walk->depth++] =
        (Layer){.stream = stream, .path_length = walk->path.length, .is_named = is_named};
}

static void pop(Walk *walk)
{
    container_free(top(walk)->container);
    byte_stream_free(top(walk)->stream);
    walk->depth--;
}

/* The layer whose bytes the current path names. */
static Layer *named_layer(Walk *walk)
{
    Layer *layer = top(walk);
    while (!layer->is_named)
        layer--;
    return layer;
}

void member_refuse(const Member *member, const char *reason)
{
    member->input->passed_over = member->optional;
    if (member->optional && member->expected)
        input_incomplete(member->input, 0, "passed over, although it is named like a trace: %s",
                         reason);
    else if (member->optional)
        input_warn(member->input, 0, "passed over: %s", reason);
    else
        input_fail(member->input, "%s", reason);
}

static Member new_member(const Walk *walk)
{
    bool in_archive = walk->depth && walk->path.length > walk->layers[0].path_length;
    return (Member){.input = input_new(walk->path.data),
                    .optional = walk->in_folder || in_archive,
                    .in_archive = in_archive};
}

static void refuse_content(const Member *member, Content content)
{
    Error reason;
    if (content.kind == CONTENT_EMPTY)
        error_set(&reason, "the file is empty");
    else if (content.kind == CONTENT_FOREIGN || content.kind == CONTENT_REPORT)
        error_set(&reason, "it is %s", content.name);
    else
        error_set(&reason, "the format is not recognised: it is neither a capture (pcap, pcapng), "
                           "nor a text log, nor an archive of them");
    member_refuse(member, reason.text);
}

static Member innermost_member(Walk *walk, Content content)
{
    Member member = new_member(walk);
    member.kind = content.kind;
    member.expected = content.kind != CONTENT_REPORT &&
                      is_named_like_a_trace(buffer_slice(&walk->path), !top(walk)->is_named);
    if (content.kind == CONTENT_PCAP || content.kind == CONTENT_PCAPNG ||
        content.kind == CONTENT_TEXT)
        member.stream = top(walk)->stream;
    else if (content_is_container(content.kind))
        input_fail(member.input, "archives and compression nest deeper than the limit of %d",
                   CONTAINER_DEPTH_LIMIT);
    else if (walk->reading.fault == FAULT_NONE)
        refuse_content(&member, content);
    if (content.offset) {
        Slice before = slice_take(byte_stream_peek(top(walk)->stream, 0), content.offset);
        (slice_find(before, SLICE("SIP/2.0")).data ? input_incomplete : input_warn)(
            member.input, 0, "the %s header stands at offset %zu; what comes before it was ignored",
            content.name, content.offset);
        byte_stream_skip(top(walk)->stream, content.offset);
    }
    return member;
}

/* logrotate's copytruncate leaves a hole as long as the old log. No format starts with four NULs.
 */
static uint64_t skip_leading_nuls(ByteStream *stream)
{
    uint64_t count = 0;
    bool more = slice_starts(byte_stream_peek(stream, 4), SLICE("\0\0\0\0"));
    while (more && count >> 20 < LEADING_NUL_MIB_LIMIT) {
        Slice bytes = byte_stream_peek(stream, 1);
        size_t nuls = count_leading_nuls(bytes);
        byte_stream_skip(stream, nuls);
        count += nuls;
        more = nuls && nuls == bytes.length;
    }
    return count;
}

/* What a stream holds behind its leading NULs: only a log may have any. */
static bool sniff_log_behind_nuls(ByteStream *stream, Content *content, uint64_t *nuls)
{
    *nuls = content->kind == CONTENT_UNKNOWN ? skip_leading_nuls(stream) : 0;
    if (!*nuls || sniff(byte_stream_peek(stream, SNIFF_SIZE)).kind != CONTENT_TEXT)
        return false;
    content->kind = CONTENT_TEXT;
    return true;
}

/* Opens the top layer as a container, or else makes it the member. */
static bool examine(Walk *walk, Member *member)
{
    Layer *layer = top(walk);
    Content content = sniff(byte_stream_peek(layer->stream, SNIFF_SIZE));
    if (walk->reading.options.hash && layer->is_named && !content_is_archive(content.kind))
        byte_stream_start_hash(layer->stream);
    if (!content_is_container(content.kind) || walk->depth > CONTAINER_DEPTH_LIMIT) {
        uint64_t nuls = 0;
        bool behind_nuls = sniff_log_behind_nuls(layer->stream, &content, &nuls);
        *member = innermost_member(walk, content);
        if (behind_nuls)
            input_warn(member->input, 0, "%" PRIu64 " NUL bytes before the text were ignored",
                       nuls);
        return true;
    }
    layer->container = container_open(layer->stream, content);
    return false;
}

/* Enters the top container's next entry, or leaves the container. */
static void advance(Walk *walk)
{
    buffer_truncate(&walk->path, top(walk)->path_length);
    const char *name = NULL;
    ByteStream *entry = container_next(top(walk)->container, &name);
    if (!entry) {
        /* An archive ends before the checksum of the compression around it. */
        while (!top(walk)->is_named && byte_stream_next(top(walk)->stream).length)
            continue;
        pop(walk);
        return;
    }
    if (name) {
        walk->entry_count++;
        Slice shown = slice_take(slice_of(name), MEMBER_NAME_LIMIT);
        shown = slice_skip(shown, slice_starts(shown, SLICE("./")) ? 2 : 0);
        buffer_printf(&walk->path, "/%.*s", SLICE_ARGS(shown));
    }
    push(walk, entry, name != NULL);
}

static void abandon(Walk *walk)
{
    while (walk->depth)
        pop(walk);
}

static bool find_member(Walk *walk, Member *member)
{
    while (walk->depth && !reading_stopped(&walk->reading)) {
        if (walk->entry_count > ARCHIVE_MEMBER_LIMIT) {
            reading_fault(&walk->reading, FAULT_UNREADABLE,
                          "the archive has more files than the limit of %d; the rest was not read",
                          ARCHIVE_MEMBER_LIMIT);
            return false;
        }
        if (!top(walk)->container && examine(walk, member))
            return true;
        advance(walk);
        bool entered = walk->depth && !top(walk)->container;
        if (walk->reading.fault != FAULT_NONE && !entered)
            return false;
    }
    return false;
}

bool walk_next(Walk *walk, Member *member)
{
    if (!walk->started) {
        ByteStream *file = file_stream_open(&walk->reading, walk->path.data);
        if (file)
            push(walk, file, true);
        walk->started = true;
    }
    if (find_member(walk, member))
        return true;
    if (walk->entry_count > ARCHIVE_MEMBER_LIMIT || reading_stopped(&walk->reading)) {
        abandon(walk);
        walk->entry_count = 0;
        buffer_truncate(&walk->path, walk->layers[0].path_length);
    }
    if (walk->found_something && walk->reading.fault == FAULT_NONE)
        return false;
    /* A fault between members, or an archive without a trace, is told under its own name. */
    *member = new_member(walk);
    if (walk->reading.fault == FAULT_NONE && !reading_stopped(&walk->reading))
        member_refuse(member, "the archive holds no capture and no log with SIP");
    walk->found_something = true;
    return true;
}

static void report_fault(Reading *reading, const Member *member)
{
    bool usable = member->stream && !member->input->passed_over;
    if (reading->fault == FAULT_CUT && usable) {
        input_incomplete(member->input, 0, "%s; what it holds up to there was read",
                         reading->cause.text);
    } else if (reading->fault != FAULT_NONE) {
        member->input->passed_over = false;
        input_fail(member->input, "%s", reading->cause.text);
    }
    reading->fault = FAULT_NONE;
}

void walk_end_member(Walk *walk, const Member *member)
{
    InputSummary *input = member->input;
    if (member->stream && walk->reading.options.hash && !input->passed_over)
        byte_stream_finish_hash(named_layer(walk)->stream, input->sha256);
    if (reading_stopped(&walk->reading))
        walk->reading.fault = FAULT_NONE;
    report_fault(&walk->reading, member);
    walk->found_something |= !input->passed_over || !member->in_archive;
    if (walk->depth && !top(walk)->container)
        pop(walk);
    if (reading_overflows(&walk->reading) && input->error)
        abandon(walk);
    walk->reading.fault = FAULT_NONE;
}

void walk_close(Walk *walk)
{
    if (!walk)
        return;
    abandon(walk);
    buffer_free(&walk->path);
    free(walk);
}
