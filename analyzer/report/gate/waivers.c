/* The waiver file: known deviations, which stay visible and do not fail the job. */
#include "report/gate/waivers.h"

#include "report/describe.h"
#include "report/format.h"

/* Ignores letter case. A star stands for any text; nothing else is special, since the names of
 * fields are full of brackets and other punctuation. */
static bool matches(const char *pattern, Slice text)
{
    if (!pattern)
        return true;
    const char *after_star = NULL;
    size_t resume = 0;
    for (size_t i = 0; i < text.length;) {
        if (*pattern == '*') {
            after_star = ++pattern;
            resume = i;
        } else if (*pattern && ascii_lower(*pattern) == ascii_lower(text.data[i])) {
            pattern++;
            i++;
        } else if (after_star) {
            pattern = after_star;
            i = ++resume;
        } else {
            return false;
        }
    }
    return pattern[strspn(pattern, "*")] == '\0';
}

static bool covers(const Waiver *waiver, const Result *result)
{
    return matches(waiver->procedure, slice_of(result->procedure ? result->procedure->id : "")) &&
           matches(waiver->device, result->device);
}

static const Waiver *use(Waiver *waiver, const Waiver *first)
{
    waiver->uses++;
    return first || waiver->expired ? first : waiver;
}

const Waiver *waivers_use_for_check(Waivers *waivers, const Result *result, const StepResult *step,
                                    const Check *check)
{
    const Waiver *first = NULL;
    for (size_t i = 0; i < waivers->count; i++) {
        Waiver *waiver = &waivers->items[i];
        if (!waiver->finding && matches(waiver->field, slice_of(check->requirement->field)) &&
            (matches(waiver->step, step_table_id(step)) ||
             matches(waiver->step, slice_of(step->id))) &&
            covers(waiver, result))
            first = use(waiver, first);
    }
    return first;
}

const Waiver *waivers_use_for_finding(Waivers *waivers, const Result *result,
                                      const Finding *finding)
{
    const Waiver *first = NULL;
    for (size_t i = 0; i < waivers->count; i++) {
        Waiver *waiver = &waivers->items[i];
        if (waiver->finding && matches(waiver->finding, slice_of(finding->id)) &&
            covers(waiver, result))
            first = use(waiver, first);
    }
    return first;
}

static void add_scope(Buffer *out, const Waiver *waiver)
{
    static const char *const LABELS[] = {"", "step ", "", "finding ", "device "};
    const char *patterns[] = {waiver->procedure, waiver->step, waiver->field, waiver->finding,
                              waiver->device};
    size_t listed = 0;
    for (size_t i = 0; i < COUNT_OF(patterns); i++)
        if (patterns[i])
            buffer_printf(out, "%s%s%s", listed++ ? ", " : "", LABELS[i], patterns[i]);
}

void waivers_notice(const Waivers *waivers, size_t index, Buffer *out)
{
    const Waiver *waiver = &waivers->items[index];
    if (waiver->uses && !waiver->expired)
        return;
    buffer_printf(out, "waiver %zu (", index + 1);
    add_scope(out, waiver);
    if (!waiver->expired) {
        buffer_add_string(out, ") is unused: it matches no failure");
        return;
    }
    buffer_printf(out, ") expired after %s", waiver->until);
    if (waiver->uses) {
        buffer_add_string(out, " and no longer excuses ");
        format_count(out, waiver->uses, "failure");
    }
}

void waivers_free(Waivers *waivers)
{
    arena_free(&waivers->arena);
    *waivers = (Waivers){0};
}
