#include "fixture.h"

#include <ftw.h>
#include <stdio.h>
#include <unistd.h>

#include "base/temporary_file.h"
#include "base/text_file.h"

/* Criterion gives each test a process of its own. */
static Arena kept;
static char *scratch;

static const char INVITE[] = "INVITE sip:+15550100222@ims.example SIP/2.0\r\n"
                             "From: \"Alice Adams\" <sip:alice@ims.example>;tag=a7f3\r\n"
                             "Call-ID: c0ffee@192.0.2.10\r\n"
                             "Content-Type: application/sdp\r\n"
                             "\r\n"
                             "v=0\r\n"
                             "a=fmtp:96 br=5.9-24.4\r\n";

static void fill_messages(Example *example)
{
    ResultMessage *invite = &example->messages[0];
    *invite = (ResultMessage){.text = slice_of(INVITE),
                              .method = SLICE("INVITE"),
                              .sender = PARTY_UE,
                              .input = "call.pcap",
                              .frame = 3,
                              .time = 1700000000 * SECOND + 123456789,
                              .source = {{{192, 0, 2, 10}, 4}, 5060},
                              .destination = {{{192, 0, 2, 1}, 4}, 5060},
                              .transport = TRANSPORT_UDP};
    ResultMessage *progress = &example->messages[1];
    *progress = *invite;
    progress->text = SLICE("SIP/2.0 183 Session Progress\r\n\r\n");
    progress->status = 183;
    progress->sender = PARTY_NETWORK;
    progress->frame = 5;
    progress->time += 250 * MILLISECOND;
}

void example_fail(Example *example)
{
    *example = (Example){
        .procedure = {.id = "C.44", .spec = "TS 34.229-1", .title = "MO speech with EVS"},
        .rules = {{"Request-URI", "a SIP or tel URI", "TS 34.229-1 A.2.1", .mark = MARK_SEEN},
                  {"audio EVS max-red", "0 to 220", "C.44 step 2, note 6", .mark = MARK_INFERRED}},
        .checks = {{&example->rules[0], SLICE("sip:+15550100222@ims.example"), .line = 1},
                   {&example->rules[1], .line = 7, .verdict = VERDICT_FAIL}},
        .steps = {{"2", PARTY_UE, "INVITE", VERDICT_FAIL, .checks = example->checks,
                   .check_count = 2},
                  {"4", PARTY_NETWORK, "183", VERDICT_PASS, .message_index = 1},
                  {"9", PARTY_NETWORK, "180", VERDICT_NOT_APPLICABLE, "optional and absent",
                   .message_index = NO_MESSAGE}},
        .finding = {"ir92.supported-199", "Supported lacks 199", "IR.92 2.2.5", MARK_SEEN, PARTY_UE,
                    .frame = 3},
    };
    fill_messages(example);
    example->result = (Result){
        .input = "call.pcap",
        .call_id = SLICE("c0ffee@192.0.2.10"),
        .ue = "192.0.2.10",
        .device = SLICE("Phone/1.0"),
        .from = SLICE("sip:alice@ims.example"),
        .to = SLICE("sip:+15550100222@ims.example"),
        .direction = DIRECTION_ORIGINATING,
        .procedure = &example->procedure,
        .verdict = VERDICT_FAIL,
        .summary = "step 2 INVITE: EVS has no max-red",
        .outcome = {PARTY_NONE, "answered", NULL, "Answered.", 0, TIME_UNKNOWN, 2940 * MILLISECOND,
                    .duration = TIME_UNKNOWN},
        .steps = example->steps,
        .step_count = 3,
        .findings = &example->finding,
        .messages = example->messages,
        .message_count = 2,
    };
}

void example_pass(Example *example)
{
    example_fail(example);
    example->checks[1].verdict = example->steps[0].verdict = example->result.verdict = VERDICT_PASS;
    example->result.summary = "2 steps pass";
}

void enter_scratch(void)
{
    scratch = arena_printf(&kept, "%s/sipverdict-test-XXXXXX", temporary_folder());
    cr_assert(mkdtemp(scratch) && chdir(scratch) == 0);
}

static int remove_entry(const char *path, const struct stat *status, int type, struct FTW *walk)
{
    (void)status;
    (void)type;
    (void)walk;
    return remove(path);
}

void leave_scratch(void)
{
    nftw(scratch, remove_entry, 8, FTW_DEPTH | FTW_PHYS);
    arena_free(&kept);
}

const char *keep_text(Buffer *text)
{
    const char *copy = arena_string(&kept, buffer_slice(text));
    buffer_free(text);
    return copy;
}

const char *read_file(const char *path)
{
    Buffer bytes = {0};
    Error error;
    cr_assert(text_file_read_bytes(path, &bytes, &error), "%s", error.text);
    return keep_text(&bytes);
}

void write_file(const char *path, Slice text)
{
    FILE *file = fopen(path, "wb");
    cr_assert_not_null(file);
    fwrite(text.data, 1, text.length, file);
    fclose(file);
}

static void log_warning(void *context, const char *line)
{
    (void)context;
    FILE *file = fopen("warnings.txt", "a");
    cr_assert_not_null(file);
    fprintf(file, "%s\n", line);
    fclose(file);
}

Reports *start(ReportOptions options)
{
    options.output = "view.txt";
    options.warn = log_warning;
    /* As of one capture, so that a result counts each time that it is added. */
    static const char *const INPUTS[] = {"call.pcap"};
    options.input_paths = INPUTS;
    options.input_path_count = 1;
    write_file("warnings.txt", SLICE(""));
    Error error;
    Reports *reports = reports_open(&options, &error);
    cr_assert_not_null(reports, "%s", error.text);
    return reports;
}

int finish(Reports *reports)
{
    int status = -1;
    Error error;
    cr_assert(reports_finish(reports, false, &status, &error), "%s", error.text);
    return status;
}

int report_one(ReportOptions options, const Result *result)
{
    Reports *reports = start(options);
    reports_add_settings(reports, &(RunSettings){.tool_version = "1", .rules_version = "a"});
    reports_add_result(reports, result);
    reports_add_input(reports, &(InputSummary){.path = result->input, .format = "pcap"});
    return finish(reports);
}

size_t occurrences(const char *text, const char *part)
{
    size_t count = 0;
    for (const char *at = text; (at = strstr(at, part)); at++)
        count++;
    return count;
}

void assert_has(const char *text, const char *part)
{
    cr_assert(strstr(text, part), "no \"%s\" in:\n%.4000s", part, text);
}

void assert_lacks(const char *text, const char *part)
{
    cr_assert(!strstr(text, part), "\"%s\" in:\n%.4000s", part, text);
}
