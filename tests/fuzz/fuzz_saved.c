/* Saved JSON, as results and as the baseline, through redaction to one of the reports. */
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

#include "report/reports.h"
#include "report/saved/saved.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void note_result(void *has_content, const Result *result)
{
    (void)result;
    *(bool *)has_content = true;
}

static void report(const char *path, size_t choice)
{
    static const View VIEWS[] = {VIEW_REPORT, VIEW_LIST, VIEW_SHOW, VIEW_SUMMARY};
    ReportOptions options = {
        .format = (TableFormat)(choice / 9 % 3),
        .grouping = (Grouping)(choice / 27 % 5),
        .verbose = choice % 5 == 0,
        .redact = choice % 7 < 2,
        .junit_fields = choice % 11 < 5,
        .json_failures = choice % 11 < 5,
        .baseline = choice % 13 < 3 ? path : NULL,
        .fail_on = FAIL_ON_VERDICTS | FAIL_ON_FINDINGS | FAIL_ON_REGRESSIONS,
    };
    const char **files[] = {&options.json, &options.junit, &options.html, &options.markdown,
                            &options.write_waivers};
    size_t kind = choice % (COUNT_OF(files) + COUNT_OF(VIEWS));
    if (kind < COUNT_OF(files))
        *files[kind] = "-";
    else
        options.view = VIEWS[kind - COUNT_OF(files)];
    Error error;
    int status = 0;
    Reports *reports = reports_open(&options, &error);
    if (!reports)
        return;
    reports_merge(reports, (const char *[]){path}, 1, NULL);
    reports_finish(reports, false, &status, &error);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static int file;
    static char path[32];
    if (!file) {
        file = memfd_create("saved", 0);
        snprintf(path, sizeof(path), "/proc/self/fd/%d", file);
        if (!freopen("/dev/null", "w", stdout))
            abort();
    }
    /* Most inputs hold no result, and a report of nothing is always the same. */
    bool has_content = false;
    SavedSink sink = {&has_content, .result = note_result};
    Error error;
    if (pwrite(file, data, size, 0) == (ssize_t)size && ftruncate(file, (off_t)size) == 0 &&
        (saved_read(path, &sink, &(SavedFlags){0}, &error) || has_content))
        report(path, size);
    return 0;
}
