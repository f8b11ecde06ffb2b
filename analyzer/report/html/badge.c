/* Health and verdicts as words, which the style sheet gives a sign and a colour. */
#include "report/html/badge.h"

#include "report/describe.h"
#include "report/html/markup.h"
#include "report/ladder/ladder.h"
#include "report/names.h"

const char *verdict_class(Verdict verdict, Excuse excuse)
{
    return verdict == VERDICT_FAIL && excuse != EXCUSE_NONE ? EXCUSE_NAMES[excuse]
                                                            : VERDICT_NAMES[verdict];
}

const char *health_class(Health health)
{
    static const char *const CLASSES[] = {[HEALTH_UNKNOWN] = "inconclusive",
                                          [HEALTH_OK] = "pass",
                                          [HEALTH_IMPAIRED] = "impaired",
                                          [HEALTH_NOT_CONNECTED] = "not-applicable",
                                          [HEALTH_FAILED] = "fail"};
    return CLASSES[health];
}

void badge_verdict(Buffer *out, Verdict verdict, Excuse excuse)
{
    markup(out, "<b class='verdict %s'>%s", verdict_class(verdict, excuse), verdict_words(verdict));
    if (excuse != EXCUSE_NONE)
        markup(out, ", %s", EXCUSE_NAMES[excuse]);
    markup(out, "</b>");
}

void badge_judgement(Buffer *out, const Result *result, Verdict verdict, Excuse excuse)
{
    badge_verdict(out, verdict, excuse);
    if (verdict == VERDICT_FAIL && excuse == EXCUSE_NONE && result->compared)
        markup(out, " <i class='tag new'>new</i>");
}

void badge_health(Buffer *out, Health health)
{
    markup(out, "<b class='verdict health %s'>%s</b>", health_class(health),
           describe_health(health));
}
