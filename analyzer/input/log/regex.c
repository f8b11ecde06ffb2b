/* Compiles the rows of a table into one PCRE2 expression, and reads the groups of a match. */
#include "input/log/regex.h"

#define PCRE2_CODE_UNIT_WIDTH 8
#include <pcre2.h>
#include <pthread.h>

#include "base/buffer.h"
#include "base/memory.h"
#include "input/log/limits.h"
#include "input/log/line.h"

typedef struct CompiledRegex {
    pcre2_code *code;
    const char *names[]; /* of the groups, by their number */
} CompiledRegex;

typedef struct {
    const CompiledRegex *compiled;
    Slice text;
    RowFilter *filter;
    const void *context;
    RegexMatch *match;
} Attempt;

/* Each thread keeps one until it ends. */
typedef struct {
    pcre2_match_data *data;
    pcre2_match_context *options;
} Workspace;

static pthread_key_t workspace_key;

uint64_t hash_with(uint64_t hash, Slice text)
{
    for (size_t i = 0; i <= text.length; i++)
        hash = (hash ^ (uint8_t)char_at(text, i)) * UINT64_C(0x100000001B3);
    return hash ? hash : 1;
}

/* Each row ends in a callout with its number, which may still refuse it. */
static pcre2_code *compile_rows(const Regex *regex)
{
    Buffer all = {0};
    bool in_run = false;
    for (size_t row = 0; row < regex->row_count; row++) {
        Slice rest = slice_of(regex->first[row * regex->row_size / sizeof(char *)]);
        bool anywhere = slice_starts(rest, SLICE(ANYWHERE));
        buffer_add_string(&all, in_run && !anywhere ? ")|" : row ? "|" : "");
        buffer_add_string(&all, !anywhere ? "(?>" : in_run ? "(?>" : WORDS "(?:(?>");
        rest = slice_skip(rest, anywhere ? SLICE(ANYWHERE).length : 0);
        in_run = anywhere;
        while (buffer_add(&all, slice_cut(&rest, ' ')), rest.data)
            buffer_add_string(&all, "[ \t]++");
        buffer_printf(&all, ")(?C%zu)", row);
    }
    buffer_add_string(&all, in_run ? ")" : "");
    int error = 0;
    size_t offset = 0;
    pcre2_code *code =
        pcre2_compile((PCRE2_SPTR)all.data, all.length,
                      PCRE2_ANCHORED | PCRE2_DUPNAMES | PCRE2_DOTALL | PCRE2_NO_AUTO_CAPTURE,
                      &error, &offset, NULL);
    buffer_free(&all);
    if (!code)
        memory_exhausted();                      /* the tests compile every table */
    pcre2_jit_compile(code, PCRE2_JIT_COMPLETE); /* where it is refused, PCRE2 interprets */
    return code;
}

static CompiledRegex *compile(const Regex *regex)
{
    pcre2_code *code = compile_rows(regex);
    uint32_t groups = 0;
    uint32_t count = 0;
    uint32_t size = 0;
    const uint8_t *entry = NULL;
    pcre2_pattern_info(code, PCRE2_INFO_CAPTURECOUNT, &groups);
    pcre2_pattern_info(code, PCRE2_INFO_NAMECOUNT, &count);
    pcre2_pattern_info(code, PCRE2_INFO_NAMEENTRYSIZE, &size);
    pcre2_pattern_info(code, PCRE2_INFO_NAMETABLE, (void *)&entry);
    CompiledRegex *compiled = memory_zeroed(1, sizeof(*compiled) + (groups + 1) * sizeof(char *));
    compiled->code = code;
    for (; count--; entry += size)
        compiled->names[entry[0] << 8 | entry[1]] = (const char *)entry + 2;
    return compiled;
}

static bool take_group(const char *name, Slice text, RegexMatch *match)
{
    static const char *const names[] = {"source",           "destination", "source_port",
                                        "destination_port", "protocol",    "count",
                                        "position"};
    Slice *slots[] = {&match->source,           &match->destination, &match->source_port,
                      &match->destination_port, &match->protocol,    &match->count,
                      &match->position};
    if (strcmp(name, "time") == 0)
        return (stamp_parse(&text, &match->stamp) || stamp_parse_epoch(&text, &match->stamp));
    if (strcmp(name, "writer") == 0)
        match->writer = hash_with(match->writer, text);
    for (size_t i = 0; i < COUNT_OF(names); i++)
        if (name[0] == names[i][0] && strcmp(name, names[i]) == 0)
            *slots[i] = text;
    return true;
}

/* Returns 0 to accept the row, and 1 to go on with the next. */
static int take_row(pcre2_callout_block *block, void *context)
{
    const Attempt *attempt = context;
    if (attempt->filter && !attempt->filter(block->callout_number, attempt->context))
        return 1;
    *attempt->match = (RegexMatch){.row = block->callout_number,
                                   .rest = slice_skip(attempt->text, block->current_position)};
    for (size_t group = 1; group < block->capture_top; group++) {
        const size_t *ends = &block->offset_vector[2 * group];
        if (ends[0] != PCRE2_UNSET &&
            !take_group(attempt->compiled->names[group],
                        (Slice){attempt->text.data + ends[0], ends[1] - ends[0]}, attempt->match))
            return 1;
    }
    return 0;
}

static void free_workspace(void *context)
{
    Workspace *workspace = context;
    pcre2_match_context_free(workspace->options);
    pcre2_match_data_free(workspace->data);
    *workspace = (Workspace){0};
}

static void make_workspace_key(void)
{
    if (pthread_key_create(&workspace_key, free_workspace))
        memory_exhausted();
}

static const Workspace *own_workspace(void)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    static _Thread_local Workspace workspace;
    if (workspace.data)
        return &workspace;
    pthread_once(&once, make_workspace_key);
    workspace = (Workspace){pcre2_match_data_create(1, NULL), pcre2_match_context_create(NULL)};
    if (!workspace.data || !workspace.options || pthread_setspecific(workspace_key, &workspace))
        memory_exhausted();
    return &workspace;
}

bool regex_match_row(Regex *regex, Slice text, RowFilter *filter, const void *context,
                     RegexMatch *match)
{
    static pthread_mutex_t compiling = PTHREAD_MUTEX_INITIALIZER;
    if (!regex->compiled) {
        pthread_mutex_lock(&compiling);
        regex->compiled = regex->compiled ? regex->compiled : compile(regex);
        pthread_mutex_unlock(&compiling);
    }
    Attempt attempt = {regex->compiled, text.data ? text : SLICE(""), filter, context, match};
    const Workspace *workspace = own_workspace();
    pcre2_set_callout(workspace->options, take_row, &attempt);
    size_t length = slice_take(text, LOG_FRAMING_SIZE_LIMIT).length;
    int result =
        pcre2_match(attempt.compiled->code, (PCRE2_SPTR)attempt.text.data, length, 0,
                    length < text.length ? PCRE2_NOTEOL : 0, workspace->data, workspace->options);
    return result >= 0;
}
