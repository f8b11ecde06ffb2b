/* Compares a User-Agent with the name, version and user_agent of the campaign. */
#include "report/certification/device.h"

typedef enum { VERSION_SHOWN, VERSION_ABSENT, VERSION_MAY_DIFFER, VERSION_DIFFERS } VersionMatch;

/* Whether two neighbours belong to one word or number. A model's number may follow its name. */
static bool joined(char before, char after)
{
    return ascii_is_digit(before) ? ascii_is_alphanumeric(after)
                                  : ascii_is_letter(before) && ascii_is_letter(after);
}

/* Whether a dot at `at` stands between two digits. */
static bool is_inner_dot(Slice text, size_t at)
{
    return at > 0 && at + 1 < text.length && text.data[at] == '.' &&
           ascii_is_digit(text.data[at - 1]) && ascii_is_digit(text.data[at + 1]);
}

/* With `more_parts`, "1.0" is found in "1.0.3". */
static bool find_word(Slice text, Slice word, bool more_parts)
{
    for (Slice at = text; word.length && (at = slice_find_nocase(at, word)).data;
         at = slice_skip(at, 1)) {
        size_t start = (size_t)(at.data - text.data);
        size_t end = start + word.length;
        if (start && (joined(at.data[-1], at.data[0]) || is_inner_dot(text, start - 1)))
            continue;
        if (end == text.length || (!joined(text.data[end - 1], text.data[end]) &&
                                   (more_parts || !is_inner_dot(text, end))))
            return true;
    }
    return false;
}

bool text_names(Slice text, Slice name)
{
    return find_word(text, name, false);
}

/* Takes the next number with dots, and what is attached to it, off `rest`: "1.0.3b". */
static Slice next_dotted(Slice *rest, size_t *dots)
{
    while (rest->length) {
        size_t length = 0;
        *dots = 0;
        while (ascii_is_digit(rest->data[0]) && length < rest->length &&
               (ascii_is_alphanumeric(rest->data[length]) || is_inner_dot(*rest, length)))
            *dots += rest->data[length++] == '.';
        Slice number = slice_take(*rest, length);
        *rest = slice_skip(*rest, length ? length : 1);
        if (*dots)
            return number;
    }
    return NO_SLICE;
}

static bool same_major(Slice a, Slice b)
{
    return slice_equal(slice_cut(&a, '.'), slice_cut(&b, '.'));
}

/* A header can hold the versions of other things, so only a like number counts against it. */
static VersionMatch match_version(Slice version, Slice header)
{
    size_t dots = 0;
    Slice rest = version;
    Slice number = next_dotted(&rest, &dots);
    if (!version.data || text_names(header, version) || text_names(header, number))
        return VERSION_SHOWN;
    /* "B12" in "B123" */
    if (!number.data && version.length > 2 && slice_find_nocase(header, version).data)
        return VERSION_DIFFERS;
    VersionMatch match = VERSION_ABSENT;
    size_t shown_dots = 0;
    for (Slice shown; number.data && (shown = next_dotted(&header, &shown_dots)).data;) {
        if (shown_dots == dots && same_major(shown, number))
            return VERSION_DIFFERS;
        if (shown_dots == dots || same_major(shown, number))
            match = VERSION_MAY_DIFFER;
    }
    return match;
}

static bool has_every_word(Slice header, Slice name)
{
    for (Slice word; (word = slice_next_word(&name)).length;)
        if (!text_names(header, word))
            return false;
    return true;
}

DeviceMatch device_match(const Campaign *campaign, Slice header)
{
    if (!header.length)
        return DEVICE_SILENT;
    Slice declared = slice_of(campaign->fields[DEVICE_USER_AGENT]);
    Slice stated = slice_of(campaign->fields[DEVICE_VERSION]);
    VersionMatch version = match_version(stated, header);
    if (!declared.data)
        return !has_every_word(header, slice_of(campaign->fields[DEVICE_NAME])) ? DEVICE_UNSURE
               : version == VERSION_SHOWN                                       ? DEVICE_CONFIRMED
               : version == VERSION_DIFFERS                                     ? DEVICE_OTHER
                                                                                : DEVICE_UNSURE;
    if (!find_word(header, declared, stated.data && version == VERSION_SHOWN) ||
        version == VERSION_DIFFERS)
        return DEVICE_OTHER;
    return version == VERSION_MAY_DIFFER ? DEVICE_UNSURE : DEVICE_CONFIRMED;
}

bool device_shows_version(const Campaign *campaign, Slice header)
{
    return match_version(slice_of(campaign->fields[DEVICE_VERSION]), header) == VERSION_SHOWN;
}

bool device_is_apart(const Campaign *campaign, DeviceMatch match)
{
    return match == DEVICE_OTHER || (match == DEVICE_UNSURE && !campaign->fields[DEVICE_VOUCHED]);
}
