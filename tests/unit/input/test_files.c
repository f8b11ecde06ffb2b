/* Files as trace_read() sees them: formats, containers, joining and damage. */
#include <archive.h>
#include <archive_entry.h>
#include <criterion/criterion.h>
#include <stdio.h>
#include <unistd.h>

#include "base/buffer.h"
#include "input/limits.h"
#include "input/packet.h"
#include "net/pcap_writer.h"
#include "run/trace.h"

enum { CAPACITY = 16, ARCHIVE_SIZE = 1 << 20 };

static Arena arena;
static char paths[CAPACITY][32];
static size_t path_count;
static WireMessage messages[CAPACITY];
static size_t message_count;
static InputSummary *inputs[CAPACITY];
static size_t input_count, trace_count;

static void forget_results(void)
{
    while (input_count)
        input_free(inputs[--input_count]);
    message_count = trace_count = 0;
}

static void clean_up(void)
{
    forget_results();
    while (path_count)
        unlink(paths[--path_count]);
    arena_free(&arena);
}

TestSuite(files, .fini = clean_up);

static Slice copy_of(Slice bytes)
{
    return (Slice){arena_string(&arena, bytes), bytes.length};
}

static void take_message(void *context, const WireMessage *message)
{
    (void)context;
    cr_assert(message_count < CAPACITY);
    WireMessage *kept = &messages[message_count++];
    *kept = *message;
    kept->text = copy_of(message->text);
    Slice lines = {(const char *)message->log_lines, message->log_line_count * sizeof(LogLine)};
    LogLine *copy = ARENA_NEW(&arena, LogLine, message->log_line_count + 1);
    kept->log_lines = lines.length ? memcpy(copy, lines.data, lines.length) : NULL;
}

static void take_inputs(void *context, InputSummary *const *given, size_t count)
{
    (void)context;
    trace_count++;
    for (size_t i = 0; i < count; i++) {
        input_finish(given[i]);
        inputs[input_count++] = given[i];
    }
}

static TraceFile file_of(Slice bytes)
{
    char *path = paths[path_count++];
    snprintf(path, sizeof(paths[0]), "/tmp/test_files-XXXXXX");
    int file = mkstemp(path);
    cr_assert_eq(write(file, bytes.data, bytes.length), (ssize_t)bytes.length);
    close(file);
    return (TraceFile){.path = path};
}

static void read_files(const TraceFile *files, size_t count, TraceOptions options)
{
    forget_results();
    trace_read(files, count, count > 1, &options,
               &(TraceSink){.message = take_message, .end = take_inputs});
}

static void read_bytes(Slice bytes)
{
    TraceFile file = file_of(bytes);
    read_files(&file, 1, (TraceOptions){.hash_inputs = true});
    unlink(paths[--path_count]);
}

static Slice written(const WireMessage *all, size_t count)
{
    char *data = NULL;
    size_t length = 0;
    FILE *file = open_memstream(&data, &length);
    pcap_writer_begin(file);
    for (size_t i = 0; i < count; i++)
        pcap_writer_add(file, "sip", &all[i]);
    fclose(file);
    Slice bytes = copy_of((Slice){data, length});
    free(data);
    return bytes;
}

/* A pcap with a message at each of two times, in seconds. */
static Slice capture_at(int first, int second)
{
    Slice text = SLICE("SIP/2.0 200 OK\r\nCall-ID: a\r\n\r\n");
    return written((WireMessage[]){{.text = text, .time = first * SECOND},
                                   {.text = text, .time = second * SECOND}},
                   2);
}

static Slice packed(const char *format, const char *filter, const Slice *members, size_t count)
{
    struct archive *archive = archive_write_new();
    cr_assert_eq(archive_write_set_format_by_name(archive, format), ARCHIVE_OK);
    cr_assert(!filter || archive_write_add_filter_by_name(archive, filter) == ARCHIVE_OK);
    char *data = arena_alloc(&arena, ARCHIVE_SIZE);
    size_t length = 0;
    archive_write_open_memory(archive, data, ARCHIVE_SIZE, &length);
    for (size_t i = 0; i < count; i++) {
        struct archive_entry *entry = archive_entry_new();
        archive_entry_set_pathname(entry, arena_printf(&arena, "member%zu", i));
        archive_entry_set_filetype(entry, AE_IFREG);
        archive_entry_set_size(entry, (la_int64_t)members[i].length);
        archive_write_header(archive, entry);
        archive_write_data(archive, members[i].data, members[i].length);
        archive_entry_free(entry);
    }
    archive_write_free(archive);
    return (Slice){data, length};
}

static Slice compressed(const char *filter, Slice bytes)
{
    return packed("raw", filter, &bytes, 1);
}

static void expect_text(const char *text, const char *part)
{
    cr_assert(text && strstr(text, part), "\"%s\" lacks \"%s\"", text, part);
}

static void expect_warning(const char *part)
{
    cr_assert(inputs[0]->warning_count && !inputs[0]->error);
    expect_text(inputs[0]->warnings[0], part);
}

Test(files, written_messages_come_back_as_they_were)
{
    const LogLine lines[] = {{7, 0}, {8, LOG_LINE_MASKED}, {9, 0}};
    WireMessage all[] = {{.text = SLICE("BYE sip:a SIP/2.0\r\nTo"),
                          .time = 5 * SECOND + 7,
                          .source.port = 6100,
                          .transport = TRANSPORT_TCP,
                          .flags = WIRE_CUT | WIRE_IN_ESP | WIRE_UPLINK},
                         {.text = SLICE("SIP/2.0 200 OK\r\nTo: ***\r\n\r\n"),
                          .time = TIME_UNKNOWN,
                          .flags = WIRE_FROM_LOG | WIRE_MASKED,
                          .log_lines = lines,
                          .log_line_count = 3}};
    cr_assert(address_parse(SLICE("2001:db8::1"), &all[0].source.address));
    read_bytes(written(all, 2));
    cr_assert_eq(message_count, 2);
    for (size_t i = 0; i < 2; i++) {
        cr_assert(slice_equal(messages[i].text, all[i].text));
        cr_assert(endpoint_equal(&messages[i].source, &all[i].source));
        cr_assert(messages[i].flags == all[i].flags && messages[i].transport == all[i].transport);
    }
    cr_assert_eq(messages[0].time, all[0].time);
    cr_assert(messages[1].log_line_count == 3 && messages[1].log_lines[1].flags == LOG_LINE_MASKED);
}

Test(files, a_message_too_large_for_a_frame_is_written_as_cut)
{
    char *text = memset(arena_alloc(&arena, 300000), 'a', 300000);
    Slice start = SLICE("SIP/2.0 200 OK\r\n");
    memcpy(text, start.data, start.length);
    read_bytes(written(&(WireMessage){.text = {text, 300000}}, 1));
    cr_assert(message_count == 1 && messages[0].flags == WIRE_CUT);
}

Test(files, are_unpacked_from_every_compression)
{
    static const char *const filters[] = {"gzip", "bzip2", "xz", "zstd", "lz4"};
    for (size_t i = 0; i < COUNT_OF(filters); i++) {
        read_bytes(compressed(filters[i], capture_at(1, 2)));
        cr_assert(message_count == 2 && inputs[0]->warning_count == 0 && !inputs[0]->error, "%s",
                  filters[i]);
    }
}

Test(files, in_an_archive_are_each_a_trace_and_others_are_passed_over)
{
    Slice members[] = {capture_at(1, 2),
                       SLICE("\x89PNG\r\n\x1A\n\0\0\0\rIHDR\0\0\0\1\0\0\0\1\x08\0\0\0\0"),
                       compressed("xz", capture_at(3, 4))};
    static const char *const kinds[][2] = {{"zip", NULL}, {"pax", "zstd"}, {"gnutar", "gzip"}};
    for (size_t i = 0; i < COUNT_OF(kinds); i++) {
        read_bytes(packed(kinds[i][0], kinds[i][1], members, 3));
        cr_assert(trace_count == 3 && message_count == 4);
        expect_text(inputs[2]->path, "/member2");
        cr_assert(inputs[1]->passed_over && !inputs[1]->error);
    }
    read_bytes(packed("zip", NULL, &members[1], 1));
    expect_text(inputs[1]->error, "the archive holds no capture");
}

Test(files, in_a_folder_that_are_no_traces_get_one_note)
{
    TraceFile file = file_of(SLICE("It rang.\n"));
    file.in_folder = true;
    read_files(&file, 1, (TraceOptions){0});
    cr_assert(input_count == 1 && inputs[0]->passed_over);
    expect_warning("passed over: it is text without a SIP message");
}

Test(files, nest_up_to_the_limit)
{
    Slice bytes = capture_at(1, 2);
    for (int depth = 0; depth < CONTAINER_DEPTH_LIMIT; depth++)
        bytes = compressed(depth % 2 ? "bzip2" : "xz", bytes);
    read_bytes(bytes);
    cr_assert_eq(message_count, 2);
    read_bytes(compressed("bzip2", bytes));
    expect_text(inputs[0]->error, "deeper than the limit of 8");
}

Test(files, are_hashed_as_given)
{
    read_bytes(SLICE("abc"));
    cr_assert_str_eq(inputs[0]->sha256,
                     "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad");
    expect_warning("no SIP message");
    TraceFile file = file_of(SLICE("abc"));
    read_files(&file, 1, (TraceOptions){0});
    cr_assert_str_empty(inputs[0]->sha256);
}

Test(files, that_cannot_be_read_say_why)
{
    read_bytes(SLICE(""));
    expect_text(inputs[0]->error, "empty");
    read_bytes(slice_take(capture_at(1, 2), 12));
    expect_text(inputs[0]->error, "header cannot be read");
    read_bytes(SLICE("7z\xBC\xAF\x27\x1C\0\4"));
    expect_text(inputs[0]->error, "7z archive; unpack it first");
    read_files(&(TraceFile){.path = "/nonexistent/call.pcap", .in_folder = true}, 1,
               (TraceOptions){0});
    expect_text(inputs[0]->error, "No such file");
    cr_assert_not(inputs[0]->passed_over);
}

Test(files, cut_at_any_byte_give_whole_messages_or_say_so)
{
    Slice capture = capture_at(1, 2);
    const Slice files[] = {capture, compressed("gzip", capture), compressed("zstd", capture),
                           packed("zip", NULL, &capture, 1)};
    for (size_t i = 0; i < COUNT_OF(files); i++) {
        for (size_t length = 0; length < files[i].length; length++) {
            read_bytes(slice_take(files[i], length));
            const InputSummary *last = inputs[input_count - 1];
            bool at_record_end = i == 0 && length == (capture.length + 24) / 2;
            cr_assert(message_count == 2 || at_record_end || last->error || last->warning_count,
                      "%zu at %zu", i, length);
            cr_assert(message_count == 0 || messages[message_count - 1].text.length == 30);
        }
    }
}

Test(files, in_gzip_are_read_up_to_a_cut_and_refused_if_corrupt)
{
    Slice bytes = compressed("gzip", capture_at(1, 2));
    read_bytes(slice_take(bytes, bytes.length - 8));
    cr_assert_eq(message_count, 2);
    expect_warning("the gzip data is cut short");
    ((char *)bytes.data)[bytes.length - 6] ^= 1;
    read_bytes(bytes);
    expect_text(inputs[0]->error, "corrupt");
}

Test(files, in_an_archive_that_is_cut_are_read_up_to_there)
{
    Slice capture = capture_at(1, 2);
    read_bytes(slice_take(packed("ustar", NULL, &capture, 1), 512 + capture.length - 1));
    cr_assert_eq(message_count, 1);
    expect_warning("the tar data is cut short");
    read_bytes(slice_take(compressed("xz", capture), 60));
    expect_text(inputs[0]->error, "the xz data is cut short");
}

Test(files, are_not_cut_to_a_wrong_snap_length_in_their_header)
{
    Slice bytes = capture_at(1, 2);
    memcpy((char *)bytes.data + 16, &(uint32_t){40}, 4);
    read_bytes(bytes);
    cr_assert(message_count == 2 && messages[0].flags == 0);
}

Test(files, are_joined_by_time_whatever_holds_them)
{
    Slice members[] = {capture_at(4, 8), capture_at(2, 3)};
    const TraceFile files[] = {
        file_of(compressed("gzip", capture_at(5, 7))),
        file_of(packed("zip", NULL, members, 2)),
        file_of(SLICE("1970/01/01 00:00:06.000000 192.0.2.1:5060 -> 192.0.2.2:5060\n"
                      "SIP/2.0 200 OK\nVia: SIP/2.0/UDP a\nCall-ID: a\nCSeq: 1 BYE\n\n")),
        file_of(capture_at(1, 9)),
        {.path = "/nonexistent"}};
    read_files(files, COUNT_OF(files), (TraceOptions){.hash_inputs = true});
    cr_assert(trace_count == 1 && input_count == 6 && message_count == 9);
    for (size_t i = 0; i < message_count; i++)
        cr_assert_eq(messages[i].time, (int64_t)(i + 1) * SECOND);
    cr_assert(messages[8].input == inputs[4] && messages[8].frame == 2);
    cr_assert(strlen(inputs[0]->sha256) == 64 && strlen(inputs[1]->sha256) == 64);
    cr_assert(inputs[3]->is_log && inputs[5]->error);
}

Test(files, count_their_bytes_and_stop_when_told)
{
    Slice bytes = capture_at(1, 2);
    const TraceFile files[] = {file_of(bytes), file_of(bytes)};
    atomic_uint_fast64_t total = 0;
    read_files(files, 2, (TraceOptions){.bytes_read = &total});
    cr_assert_eq(total, 2 * bytes.length);
    atomic_bool stop = true;
    read_files(files, 1, (TraceOptions){.stop = &stop});
    cr_assert(trace_count == 1 && message_count == 0 && !inputs[0]->error);
}

static void add_block(Buffer *file, uint32_t type, const uint32_t *fields, size_t count, Slice data)
{
    uint32_t length = (uint32_t)(12 + 4 * count + (data.length + 3) / 4 * 4);
    buffer_add(file, (Slice){(const char *)(uint32_t[]){type, length}, 8});
    buffer_add(file, (Slice){(const char *)fields, 4 * count});
    buffer_add(file, data);
    buffer_add(file, (Slice){"\0\0\0", -data.length % 4});
    buffer_add(file, (Slice){(const char *)&length, 4});
}

static uint32_t halves(uint16_t first, uint16_t second)
{
    uint32_t both = 0;
    memcpy(&both, (uint16_t[]){first, second}, sizeof(both));
    return both;
}

Test(files, in_pcapng_have_their_times_and_the_frame_numbers_of_wireshark)
{
    Slice pdu = SLICE("\0\0\0\0SIP/2.0 200 OK\r\n\r\n");
    uint32_t size = (uint32_t)pdu.length;
    uint32_t link = halves(LINK_EXPORTED_PDU, 0);
    Buffer file = {0};
    add_block(&file, 0x0A0D0D0A, (uint32_t[]){0x1A2B3C4D, halves(1, 0), ~0U, ~0U}, 4, NO_SLICE);
    add_block(&file, 1, (uint32_t[]){link, 0}, 2, NO_SLICE);
    add_block(&file, 1, (uint32_t[]){link, 0, halves(9, 1)}, 3, SLICE("\x8A")); /* 1/1024 s */
    add_block(&file, 6, (uint32_t[]){0, 0, 1500000, size, size}, 5, pdu);
    add_block(&file, 0xBAD, (uint32_t[]){32473}, 1, NO_SLICE);
    add_block(&file, 6, (uint32_t[]){1, 0, 2560, size, size}, 5, pdu);
    add_block(&file, 3, &size, 1, pdu);
    add_block(&file, 6, (uint32_t[]){2, 0, 0, size, size}, 5, pdu);
    add_block(&file, 6, (uint32_t[]){0, ~0U, 0, size, size}, 5, pdu);
    buffer_add(&file, SLICE("\6\0\0\0\xFF\xFF\xFF\x7F...."));
    read_bytes(buffer_slice(&file));
    buffer_free(&file);
    static const int64_t expected[][2] = {
        {1, 1500 * MILLISECOND}, {3, 2500 * MILLISECOND}, {4, TIME_UNKNOWN}, {6, TIME_UNKNOWN}};
    cr_assert_eq(message_count, 4);
    for (size_t i = 0; i < 4; i++)
        cr_assert((int64_t)messages[i].frame == expected[i][0] &&
                  messages[i].time == expected[i][1]);
    expect_warning("frame 5: the packet names an interface that is not described");
    expect_text(inputs[0]->warnings[1], "frame 7: the file is damaged here");
}
