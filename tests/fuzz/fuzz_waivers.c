/* A waiver file, and what it then matches and reports. */
#include "report/gate/waivers.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    const ProcedureInfo procedure = {.id = "C.44",
                                     .replaces = (const char *[]){"C.21"},
                                     .replaces_count = 1,
                                     .renumbers = (const char *[]){"C.21:3=2"},
                                     .renumbers_count = 1};
    static const Requirement requirement = {.field = "audio EVS max-red"};
    const Result result = {.procedure = &procedure, .device = SLICE("Prototype/0.9")};
    Waivers waivers = {0};
    Error error;
    Buffer notices = {0};
    if (waivers_parse(&waivers, "input", (Slice){(const char *)data, size}, "2030-01-01", &error)) {
        waivers_use_for_check(&waivers, &result, &(StepResult){.id = "2#2"},
                              &(Check){.requirement = &requirement});
        waivers_use_for_doubt(&waivers, &result, size % 2 ? &(StepResult){.id = "3"} : NULL);
        waivers_use_for_finding(&waivers, &result, &(Finding){.id = "ir92.supported-199"});
        for (size_t i = 0; i < waivers.count; i++)
            waivers_notice(&waivers, i, &notices);
    }
    buffer_free(&notices);
    waivers_free(&waivers);
    return 0;
}
