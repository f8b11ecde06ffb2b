/* The time of --since or --until, as a person writes it. */
#include "report/select/time_bound.h"

#include <time.h>

#include "report/format.h"

#define DAY (86400 * SECOND)

static bool take_char(Slice *rest, const char *any_of)
{
    bool found = rest->length && *rest->data && strchr(any_of, *rest->data);
    *rest = slice_skip(*rest, found);
    return found;
}

static bool take_digits(Slice *rest, size_t count, int largest, int *value)
{
    uint64_t number = 0;
    if (rest->length < count || !slice_to_u64(slice_take(*rest, count), &number) ||
        number > (uint64_t)largest)
        return false;
    *rest = slice_skip(*rest, count);
    *value = (int)number;
    return true;
}

static bool take_date(Slice *rest, int64_t *time)
{
    enum { LAST_YEAR = 2200 };
    struct tm parts = {0};
    if (!date_is_valid(slice_take(*rest, strlen("2000-01-01"))) ||
        !take_digits(rest, 4, LAST_YEAR, &parts.tm_year) || parts.tm_year < 1970 ||
        !take_char(rest, "-") || !take_digits(rest, 2, 12, &parts.tm_mon) ||
        !take_char(rest, "-") || !take_digits(rest, 2, 31, &parts.tm_mday))
        return false;
    parts.tm_year -= 1900;
    parts.tm_mon--;
    *time = timegm(&parts) * SECOND;
    return true;
}

static bool take_clock(Slice *rest, int64_t *time)
{
    int hours = 0;
    int minutes = 0;
    int seconds = 0;
    if ((!take_digits(rest, 2, 24, &hours) && !take_digits(rest, 1, 9, &hours)) ||
        !take_char(rest, ":") || !take_digits(rest, 2, 59, &minutes) ||
        (take_char(rest, ":") && !take_digits(rest, 2, 60, &seconds)))
        return false;
    *time += ((hours * 60 + minutes) * 60 + seconds) * SECOND;
    if (take_char(rest, ".,"))
        for (int digit, unit = SECOND / 10; take_digits(rest, 1, 9, &digit); unit /= 10)
            *time += (int64_t)digit * unit;
    return true;
}

static bool take_zone(Slice *rest, int64_t *time)
{
    *rest = slice_trim(*rest);
    if (!rest->length || take_char(rest, "Zz"))
        return true;
    bool east = *rest->data == '+';
    int hours = 0;
    int minutes = 0;
    if (!take_char(rest, "+-") || !take_digits(rest, 2, 23, &hours) ||
        ((take_char(rest, ":") || rest->length) && !take_digits(rest, 2, 59, &minutes)))
        return false;
    *time -= (east ? 60 : -60) * SECOND * (hours * 60 + minutes);
    return true;
}

bool time_bound_parse(Slice text, bool is_end, TimeBound *bound)
{
    Slice rest = slice_trim(text);
    TimeBound found = {.given = true};
    found.dated = take_date(&rest, &found.time);
    if (found.dated && !rest.length)
        found.time += is_end ? DAY - 1 : 0;
    else if ((found.dated && !take_char(&rest, "Tt ")) || !take_clock(&rest, &found.time) ||
             !take_zone(&rest, &found.time) || rest.length)
        return false;
    if (!found.dated)
        found.time = (found.time + DAY) % DAY;
    *bound = found;
    return true;
}

bool time_bounds_apply(const TimeBound *since, const TimeBound *until, int64_t time, bool undated)
{
    if (!since->given && !until->given)
        return true;
    return time != TIME_UNKNOWN && !(undated && (since->dated || until->dated));
}

bool time_bounds_hold(const TimeBound *since, const TimeBound *until, int64_t time)
{
    bool after = !since->given || (since->dated ? time : time % DAY) >= since->time;
    bool before = !until->given || (until->dated ? time : time % DAY) <= until->time;
    bool over_midnight =
        since->given && until->given && !since->dated && !until->dated && since->time > until->time;
    return over_midnight ? after || before : after && before;
}
