/* What the user declares: capabilities from --ics and --set, profiles and procedures. */
#include "declarations.h"

#include "base/text_file.h"
#include "console.h"
#include "rules/time_text.h"

typedef enum { UNDECLARED, DECLARED_NO, DECLARED_YES } Declared;

typedef struct {
    const char *const *names;
    Declared *values; /* one for each name */
} Capabilities;

static size_t count_names(const char *const *names)
{
    size_t count = 0;
    while (names[count])
        count++;
    return count;
}

/* The index of the list's closing NULL if the name is not in it. */
static size_t find_name(const char *const *names, Slice name)
{
    size_t index = 0;
    while (names[index] && !slice_equal_nocase(slice_of(names[index]), name))
        index++;
    return index;
}

static bool refuse_name(const char *place, const char *kind, Slice name, const char *const *names,
                        Error *error)
{
    Buffer known = {0};
    add_names(&known, names);
    error_set(error, "%s: unknown %s \"%.*s\"; known are %s", place, kind,
              SLICE_ARGS(slice_take(name, 80)), known.length ? known.data : "none");
    buffer_free(&known);
    return false;
}

static Declared read_value(Slice value)
{
    static const char *const yes[] = {"yes", "y", "true", "on", "1", "supported", NULL};
    static const char *const no[] = {"no", "n", "false", "off", "0", "not supported", NULL};
    if (yes[find_name(yes, value)])
        return DECLARED_YES;
    return no[find_name(no, value)] ? DECLARED_NO : UNDECLARED;
}

static size_t span(Slice text, const char *set, bool inside)
{
    size_t length = 0;
    while (length < text.length && (strchr(set, text.data[length]) != NULL) == inside)
        length++;
    return length;
}

static const char separators[] = "=:,;|\"' \t";

/* "name=value" as people type it and spreadsheets save it. Further columns are remarks. */
static void split_declaration(Slice line, Slice *name, Slice *value)
{
    line = slice_skip(line, span(line, separators, true));
    *name = slice_take(line, span(line, separators, false));
    line = slice_skip(line, name->length);
    line = slice_skip(line, span(line, separators, true));
    *value = slice_trim(slice_take(line, span(line, ",;|\"'\t", false)));
}

static bool declare(Capabilities *declared, const char *place, Slice name, Slice value,
                    Error *error)
{
    size_t index = find_name(declared->names, name);
    if (!declared->names[index])
        return refuse_name(place, "capability", name, declared->names, error);
    Declared answer = read_value(value);
    if (answer == UNDECLARED)
        return error_set(error, "%s: %s takes yes or no, not \"%.*s\"", place,
                         declared->names[index], SLICE_ARGS(slice_take(value, 80)));
    if (declared->values[index] != UNDECLARED && declared->values[index] != answer)
        return error_set(error, "%s: %s is declared both yes and no", place,
                         declared->names[index]);
    declared->values[index] = answer;
    return true;
}

/* Numbers and "Supported" also stand in titles and among column names. */
static bool has_yes_or_no(Slice line)
{
    while (line.length) {
        line = slice_skip(line, span(line, separators, true));
        Slice word = slice_take(line, span(line, separators, false));
        line = slice_skip(line, word.length);
        if (read_value(word) != UNDECLARED && !ascii_is_digit(word.data[0]) &&
            !slice_equal_nocase(word, SLICE("supported")))
            return true;
    }
    return false;
}

/* A title or a row of column names cannot be a misspelt declaration. */
static bool is_title(const Capabilities *declared, Slice line, Slice name)
{
    bool assigns = line.data[0] != '=' && memchr(line.data, '=', line.length) &&
                   !slice_starts_nocase(line, SLICE("sep="));
    return !assigns && !declared->names[find_name(declared->names, name)] && !has_yes_or_no(line);
}

static void blank_no_break_spaces(Buffer *text)
{
    Slice rest = buffer_slice(text);
    while ((rest = slice_find(rest, SLICE("\xC2\xA0"))).data)
        memset(text->data + (rest.data - text->data), ' ', 2);
}

static bool read_ics(Capabilities *declared, const char *path, Arena *arena, Error *error)
{
    Buffer text = {0};
    bool fine = text_file_read(path, &text, error);
    blank_no_break_spaces(&text);
    bool begun = false;
    Slice rest = buffer_slice(&text);
    for (size_t number = 1; fine && rest.length; number++) {
        Slice line = slice_next_line(&rest);
        line = slice_trim(slice_cut(&line, '#'));
        Slice name;
        Slice value;
        split_declaration(line, &name, &value);
        if (name.length == 0 || (!begun && is_title(declared, line, name)))
            continue;
        begun = true;
        fine = declare(declared, arena_printf(arena, "%s:%zu", path, number), name, value, error);
    }
    buffer_free(&text);
    return fine && (begun || error_set(error, "%s: declares nothing; write lines such as %s=yes",
                                       path, declared->names[0]));
}

static bool resolve_capabilities(Options *options, const char *const *names, JudgeOptions *judging,
                                 Error *error)
{
    size_t count = count_names(names);
    Capabilities filed = {names, ARENA_NEW(&options->arena, Declared, count)};
    Capabilities set = {names, ARENA_NEW(&options->arena, Declared, count)};
    for (size_t i = 0; i < options->ics_files.count; i++)
        if (!read_ics(&filed, options->ics_files.items[i], &options->arena, error))
            return false;
    for (size_t i = 0; i < options->settings.count; i++) {
        Slice value = slice_of(options->settings.items[i]);
        Slice name = slice_trim(slice_cut(&value, '='));
        if (!declare(&set, "--set", name, slice_trim(value), error))
            return false;
    }
    Capability *capabilities = ARENA_NEW(&options->arena, Capability, count);
    for (size_t i = 0; i < count; i++) {
        Declared value = set.values[i] != UNDECLARED ? set.values[i] : filed.values[i];
        if (value != UNDECLARED)
            capabilities[judging->capability_count++] =
                (Capability){names[i], value == DECLARED_YES};
    }
    judging->capabilities = capabilities;
    return true;
}

static bool resolve_profiles(Options *options, const char *const *names, JudgeOptions *judging,
                             Error *error)
{
    bool *wanted = ARENA_NEW(&options->arena, bool, count_names(names));
    for (size_t i = 0; i < options->profiles.count; i++) {
        Slice name = slice_of(options->profiles.items[i]);
        size_t index = find_name(names, name);
        if (!names[index])
            return refuse_name("--profile", "profile", name, names, error);
        wanted[index] = true;
    }
    Strings profiles = {0};
    for (size_t i = 0; names[i]; i++)
        if (wanted[i])
            strings_add(&options->arena, &profiles, names[i]);
    judging->profiles = profiles.items;
    judging->profile_count = profiles.count;
    return true;
}

const Procedure *find_procedure(const RuleSet *rules, const char *id, Error *error)
{
    const Procedure *procedure = rule_set_find(rules, id);
    if (procedure)
        return procedure;
    if (ascii_is_digit(id[0]) && id[1] == '-') {
        error_set(error, "%.80s is no procedure; a test case is judged with --test", id);
        return NULL;
    }
    Buffer known = {0};
    for (size_t i = 0; i < rule_set_procedure_count(rules); i++)
        buffer_printf(&known, "%s%s", i ? ", " : "",
                      procedure_info(rule_set_procedure(rules, i))->id);
    error_set(error, "unknown procedure \"%.80s\"; known are %s", id, buffer_slice(&known).data);
    buffer_free(&known);
    return NULL;
}

static bool resolve_tolerances(Options *options, const char *const *names, JudgeOptions *judging,
                               Error *error)
{
    ToleranceSetting *settings =
        ARENA_NEW(&options->arena, ToleranceSetting, options->tolerances.count);
    for (size_t i = 0; i < options->tolerances.count; i++) {
        Slice time = slice_of(options->tolerances.items[i]);
        Slice name = slice_trim(slice_cut(&time, '='));
        settings[i].name = names[find_name(names, name)];
        if (!settings[i].name)
            return refuse_name("--tolerance", "tolerance", name, names, error);
        if (!time_text_read(time, &settings[i].time))
            return error_set(error, "--tolerance: %s takes a time such as 2s, 500ms or 1min",
                             settings[i].name);
    }
    judging->tolerances = settings;
    judging->tolerance_count = options->tolerances.count;
    return true;
}

static bool refuse_test(const RuleSet *rules, const char *id, Error *error)
{
    if (rule_set_find(rules, id))
        return error_set(error, "--test: %s is a generic procedure; use --procedure", id);
    Buffer hint = {0};
    for (size_t i = 0; i < rule_set_test_count(rules); i++) {
        const char *known = procedure_info(rule_set_test(rules, i))->id;
        if (strchr(known, '-') &&
            slice_equal_nocase(slice_of(strchr(known, '-') + 1), slice_of(id)))
            buffer_printf(&hint, "%s%s", hint.length ? " or " : "; did you mean ", known);
    }
    error_set(error, "--test: unknown test case \"%.80s\"%s%s", id, buffer_slice(&hint).data,
              hint.length ? "?" : "; `sipverdict rules list` shows them");
    buffer_free(&hint);
    return false;
}

static bool names_test(const Options *options, const char *id)
{
    for (size_t i = 0; i < options->tests.count; i++)
        if (slice_equal_nocase(slice_of(options->tests.items[i]), slice_of(id)))
            return true;
    return false;
}

static bool resolve_tests(Options *options, const RuleSet *rules, JudgeOptions *judging,
                          Error *error)
{
    judging->all_tests = names_test(options, "all");
    if (options->tests.count && options->procedure)
        return error_set(error, "--test judges test cases and nothing else; leave out --procedure");
    if (judging->all_tests && options->tests.count > 1)
        return error_set(error, "--test takes either all or the ids of test cases");
    for (size_t i = 0; i < options->tests.count && !judging->all_tests; i++)
        if (!rule_set_find_test(rules, options->tests.items[i]))
            return refuse_test(rules, options->tests.items[i], error);
    const Procedure **tests = NULL;
    for (size_t i = 0; i < rule_set_test_count(rules); i++) {
        const Procedure *test = rule_set_test(rules, i);
        if (judging->all_tests || names_test(options, procedure_info(test)->id))
            *ARENA_APPEND(&options->arena, tests, judging->test_count) = test;
    }
    judging->tests = tests;
    return true;
}

bool declarations_resolve(Options *options, const RuleSet *rules, JudgeOptions *judging,
                          Error *error)
{
    *judging = (JudgeOptions){.simulator = options->simulator, .ue = options->report.filter.ue};
    if (options->procedure) {
        judging->procedure = find_procedure(rules, options->procedure, error);
        if (!judging->procedure)
            return false;
    }
    for (size_t i = 0; i < options->expected.count; i++)
        if (!rule_set_find_test(rules, options->expected.items[i]) &&
            !find_procedure(rules, options->expected.items[i], error))
            return false;
    return resolve_tests(options, rules, judging, error) &&
           resolve_tolerances(options, rule_set_tolerances(rules), judging, error) &&
           resolve_capabilities(options, rule_set_capabilities(rules), judging, error) &&
           resolve_profiles(options, rule_set_profiles(rules), judging, error);
}
