/* A rule file; if it loads, it is shown, and a call is judged by it. */
#include <stdio.h>
#include <sys/mman.h>
#include <unistd.h>

#include "fuzz_judge.h"
#include "rules/describe.h"
#include "rules/markdown.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void use(const RuleSet *rules)
{
    Buffer text = {0};
    procedure_describe(rule_set_procedure(rules, rule_set_procedure_count(rules) - 1), &text);
    rule_set_describe_markdown(rules, &text);
    buffer_free(&text);
    /* scripts/fuzz runs from the top of the tree. */
    fuzz_judge("testdata/calls/A.6-registered.pcap", rules, &(JudgeOptions){0},
               &(ReportOptions){.output = "/dev/null"});
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    int file = memfd_create("rules", 0);
    char path[32];
    snprintf(path, sizeof(path), "/proc/self/fd/%d", file);
    Error error;
    RuleSet *rules = write(file, data, size) == (ssize_t)size
                         ? rule_set_load((const char *[]){path}, 1, &error)
                         : NULL;
    close(file);
    if (rules)
        use(rules);
    rule_set_free(rules);
    return 0;
}
