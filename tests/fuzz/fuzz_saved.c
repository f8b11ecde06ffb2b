/* Saved JSON, as results and as the baseline, through redaction to every report. */
#include <stdio.h>
#include <sys/mman.h>
#include <unistd.h>

#include "report/reports.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void report(const char *path, size_t choice)
{
    static const View VIEWS[] = {VIEW_REPORT,  VIEW_LIST,   VIEW_SHOW,
                                 VIEW_SUMMARY, VIEW_REPORT, VIEW_REPORT};
    static const char NOWHERE[] = "/dev/null";
    ReportOptions options = {
        .view = VIEWS[choice % COUNT_OF(VIEWS)],
        .format = (TableFormat)(choice / 6 % 3),
        .grouping = (Grouping)(choice / 18 % 5),
        .verbose = choice % 5 == 0,
        .redact = choice % 7 < 4,
        .junit_fields = choice % 11 < 5,
        .baseline = choice % 13 < 3 ? path : NULL,
        .fail_on = FAIL_ON_VERDICTS | FAIL_ON_FINDINGS,
        .output = NOWHERE,
        .json = NOWHERE,
        .junit = NOWHERE,
        .html = NOWHERE,
        .markdown = NOWHERE,
    };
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
    int file = memfd_create("saved", 0);
    char path[32];
    snprintf(path, sizeof(path), "/proc/self/fd/%d", file);
    if (write(file, data, size) == (ssize_t)size)
        report(path, size);
    close(file);
    return 0;
}
