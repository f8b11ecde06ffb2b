/* SIP and SDP, from a log or a capture, through the judge to the reports. */
#include <stdio.h>
#include <sys/mman.h>
#include <unistd.h>

#include "fuzz_judge.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const char *const profiles[] = {"ir92", "ir94"};
    static RuleSet *rules;
    Error error;
    if (!rules)
        rules = rule_set_load(NULL, 0, &error);
    JudgeOptions options = {.simulator = size % 2, .profiles = profiles, .profile_count = 2};
    if (size % 3 == 0)
        options.procedure = rule_set_procedure(rules, size / 3 % rule_set_procedure_count(rules));
    ReportOptions outputs = {.output = "/dev/null", .view = size % 5 ? VIEW_REPORT : VIEW_SHOW};
    if (size % 7 == 0)
        outputs.json = outputs.junit = outputs.html = "/dev/null";

    int file = memfd_create("trace", 0);
    char path[32];
    snprintf(path, sizeof(path), "/proc/self/fd/%d", file);
    if (write(file, data, size) == (ssize_t)size)
        fuzz_judge(path, rules, &options, &outputs);
    close(file);
    return 0;
}
