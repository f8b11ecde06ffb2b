/* The waiver file: known deviations, which stay visible and do not fail the job. */
#include "report/gate/waivers.h"

#include "report/describe.h"
#include "report/format.h"
#include "report/gate/older_names.h"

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

/* `step` may be NULL, which only a waiver without one covers. */
static bool covers(const Waiver *waiver, const Result *result, const StepResult *step)
{
    Slice id = step ? step_table_id(step) : NO_SLICE;
    for (size_t i = 0; i < (waiver->procedure ? name_count(result) : 1); i++) {
        StepName name = step_name(result, id, i);
        bool has_step = step && name.step.data &&
                        (matches(waiver->step, name.step) ||
                         (name.step.data == id.data && matches(waiver->step, slice_of(step->id))));
        if (matches(waiver->procedure, slice_of(name.procedure)) && (has_step || !waiver->step))
            return matches(waiver->device, result->device);
    }
    return false;
}

static bool covers_field(const Waiver *waiver, const Check *check)
{
    const char *field = check->requirement->field;
    return matches(waiver->field, slice_of(field)) ||
           (older_field(field) && matches(waiver->field, slice_of(older_field(field))));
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
        if (!waiver->finding && !waiver->inconclusive && covers_field(waiver, check) &&
            covers(waiver, result, step))
            first = use(waiver, first);
    }
    return first;
}

const Waiver *waivers_use_for_doubt(Waivers *waivers, const Result *result, const StepResult *step)
{
    const Waiver *first = NULL;
    for (size_t i = 0; i < waivers->count; i++)
        if (waivers->items[i].inconclusive && covers(&waivers->items[i], result, step))
            first = use(&waivers->items[i], first);
    return first;
}

const Waiver *waivers_use_for_finding(Waivers *waivers, const Result *result,
                                      const Finding *finding)
{
    const Waiver *first = NULL;
    for (size_t i = 0; i < waivers->count; i++) {
        Waiver *waiver = &waivers->items[i];
        if (waiver->finding && matches(waiver->finding, slice_of(finding->id)) &&
            covers(waiver, result, NULL))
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
    const char *noun = waiver->inconclusive ? "inconclusive step" : "failure";
    if (waiver->uses && !waiver->expired && !waiver->inconclusive)
        return;
    buffer_printf(out, "waiver %zu (", index + 1);
    add_scope(out, waiver);
    if (!waiver->expired && waiver->uses) {
        buffer_add_string(out, ") excuses ");
        format_count(out, waiver->uses, noun);
        buffer_add_string(out, ": ");
        describe_waiver(out, waiver);
        return;
    }
    if (!waiver->expired) {
        buffer_printf(out, ") is unused: it matches no %s", noun);
        return;
    }
    buffer_printf(out, ") expired after %s", waiver->until);
    if (waiver->uses) {
        buffer_add_string(out, " and no longer excuses ");
        format_count(out, waiver->uses, noun);
    }
}

void waivers_free(Waivers *waivers)
{
    arena_free(&waivers->arena);
    *waivers = (Waivers){0};
}
