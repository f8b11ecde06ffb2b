/* Finds the older names of steps and fields. */
#include "report/gate/older_names.h"

static Slice older_step(const ProcedureInfo *procedure, const char *older, Slice step)
{
    bool number_moved = false;
    for (size_t i = 0; i < procedure->renumbers_count; i++) {
        Slice now = slice_of(procedure->renumbers[i]);
        if (!slice_equal(slice_cut(&now, ':'), slice_of(older)))
            continue;
        Slice before = slice_cut(&now, '=');
        if (slice_equal(now, step))
            return before;
        number_moved |= slice_equal(before, step);
    }
    return number_moved ? NO_SLICE : step;
}

StepName step_name(const Result *result, Slice step, size_t index)
{
    const ProcedureInfo *procedure = result->procedure;
    if (!index)
        return (StepName){procedure ? procedure->id : "", step};
    const char *older = procedure->replaces[index - 1];
    return (StepName){older, older_step(procedure, older, step)};
}

const char *older_field(const char *field)
{
    bool split = strcmp(field, "o= address") == 0 || strcmp(field, "o= user and session id") == 0;
    return split ? "o= version" : NULL;
}
