/* Loads the built-in rule files and those of the user. */
#include "rules/rule_set.h"

#include <errno.h>
#include <fts.h>
#include <openssl/sha.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/embedded.h"
#include "base/memory.h"
#include "base/text_file.h"
#include "rules/compile_model.h"
#include "rules/limits.h"

extern const EmbeddedFile builtin_rules[];
extern const char builtin_rules_digest[];

struct RuleSet {
    Arena arena;
    Model model;
    Compiler compiler;
    Error error; /* outlives the caller's */
    size_t file_count;
    xmlDoc **documents; /* the model's strings point into them */
    Slice *contents;
    RuleFileInfo *files;
    const char **capabilities, **profiles, **tolerances;
};

static bool add_file(RuleSet *rules, const char *name, Slice bytes, bool built_in, Error *error)
{
    DocumentInfo *info = ARENA_NEW(&rules->arena, DocumentInfo, 1);
    *info = (DocumentInfo){name, built_in};
    xmlDoc *document = document_parse(info, bytes, error);
    if (!document)
        return false;
    size_t at = rules->file_count++;
    rules->documents = arena_grow(&rules->arena, rules->documents, at, sizeof(xmlDoc *));
    rules->contents = arena_grow(&rules->arena, rules->contents, at, sizeof(Slice));
    rules->files = arena_grow(&rules->arena, rules->files, at, sizeof(RuleFileInfo));
    rules->documents[at] = document;
    rules->contents[at] = bytes;
    rules->files[at].name = name;
    return true;
}

static bool add_user_file(RuleSet *rules, const char *path, Error *error)
{
    Buffer bytes = {0};
    bool added = text_file_read_bytes(path, &bytes, error) &&
                 add_file(rules, arena_string(&rules->arena, slice_of(path)),
                          (Slice){arena_string(&rules->arena, buffer_slice(&bytes)), bytes.length},
                          false, error);
    buffer_free(&bytes);
    return added;
}

static int by_name(const FTSENT **a, const FTSENT **b)
{
    return strverscmp((*a)->fts_name, (*b)->fts_name);
}

static bool add_entry(RuleSet *rules, FTS *tree, FTSENT *entry, Error *error)
{
    if (entry->fts_level > 0 && entry->fts_name[0] == '.')
        return fts_set(tree, entry, FTS_SKIP) == 0;
    if (entry->fts_info == FTS_DNR || entry->fts_info == FTS_ERR)
        return error_set(error, "%s: %s", entry->fts_path, strerror(entry->fts_errno));
    if (entry->fts_info == FTS_D || entry->fts_info == FTS_DP || entry->fts_info == FTS_DC)
        return true;
    const char *suffix = strrchr(entry->fts_name, '.');
    bool wanted = entry->fts_level == 0 || (suffix && strcasecmp(suffix, ".xml") == 0);
    return !wanted || add_user_file(rules, entry->fts_path, error);
}

static bool add_path(RuleSet *rules, const char *path, Error *error)
{
    FTS *tree = fts_open((char *[]){(char *)path, NULL}, FTS_LOGICAL, by_name);
    if (!tree)
        return error_set(error, "%s: %s", path, strerror(errno));
    size_t before = rules->file_count;
    bool added = true;
    FTSENT *entry;
    for (size_t seen = 0; added && (entry = fts_read(tree)); seen++)
        added = seen < FOLDER_LIMIT
                    ? add_entry(rules, tree, entry, error)
                    : error_set(error, "%s: over the limit of %d files", path, FOLDER_LIMIT);
    fts_close(tree);
    return added && (rules->file_count > before ||
                     error_set(error, "%s: the folder has no .xml file", path));
}

static void list_names(RuleSet *rules)
{
    const Model *model = &rules->model;
    rules->capabilities = ARENA_NEW(&rules->arena, const char *, model->capability_count + 1);
    for (size_t i = 0; i < model->capability_count; i++)
        rules->capabilities[i] = model->capabilities[i]->name;
    rules->tolerances = ARENA_NEW(&rules->arena, const char *, model->tolerance_count + 1);
    for (size_t i = 0; i < model->tolerance_count; i++)
        rules->tolerances[i] = model->tolerances[i]->name;
    rules->profiles = ARENA_NEW(&rules->arena, const char *, model->finding_count + 1);
    for (size_t i = 0; i < model->finding_count; i++) {
        const char *profile = model->findings[i].profile;
        const char **known = rules->profiles;
        while (profile && *known && strcmp(*known, profile) != 0)
            known++;
        if (profile)
            *known = profile;
    }
}

static bool add_built_in_files(RuleSet *rules, bool of_tests, Error *error)
{
    for (const EmbeddedFile *file = builtin_rules; file->name; file++) {
        const char *slash = strrchr(file->name, '/');
        if ((strstr(file->name, "/tests/") != NULL) == of_tests &&
            !add_file(rules, slash ? slash + 1 : file->name, file->bytes, true, error))
            return false;
    }
    return true;
}

static bool defines_a_test(xmlDoc *const *documents, size_t count)
{
    for (size_t i = 0; i < count; i++)
        FOR_EACH_CHILD (node, xmlDocGetRootElement(documents[i]))
            if (element_is(node, "test"))
                return true;
    return false;
}

static RuleSet *new_rule_set(bool lazy)
{
    RuleSet *rules = memory_zeroed(1, sizeof(*rules));
    rules->compiler = (Compiler){.arena = &rules->arena,
                                 .error = &rules->error,
                                 .lazy = lazy,
                                 .lock = PTHREAD_MUTEX_INITIALIZER};
    return rules;
}

static RuleSet *compile(RuleSet *rules, bool loaded, Error *error)
{
    if (loaded &&
        !compile_model(&rules->compiler, rules->documents, rules->file_count, &rules->model))
        loaded = error_set(error, "%s", rules->error.text);
    if (!loaded) {
        rule_set_free(rules);
        return NULL;
    }
    list_names(rules);
    return rules;
}

static RuleSet *load(const char *const *paths, size_t path_count, bool with_tests, Error *error)
{
    RuleSet *rules = new_rule_set(path_count == 0);
    bool loaded = add_built_in_files(rules, false, error);
    size_t first = rules->file_count;
    for (size_t i = 0; i < path_count && loaded; i++)
        loaded = add_path(rules, paths[i], error);
    rules->compiler.with_tests =
        with_tests || defines_a_test(rules->documents + first, rules->file_count - first);
    if (loaded && rules->compiler.with_tests)
        loaded = add_built_in_files(rules, true, error);
    return compile(rules, loaded, error);
}

RuleSet *rule_set_load(const char *const *paths, size_t path_count, Error *error)
{
    return load(paths, path_count, false, error);
}

RuleSet *rule_set_load_with_tests(const char *const *paths, size_t path_count, Error *error)
{
    return load(paths, path_count, true, error);
}

RuleSet *rule_set_of_text(Slice text, Error *error)
{
    RuleSet *rules = new_rule_set(false);
    rules->compiler.with_tests = true;
    return compile(rules, add_file(rules, "text", text, false, error), error);
}

void rule_set_free(RuleSet *rules)
{
    if (!rules)
        return;
    compiler_free(&rules->compiler);
    for (size_t i = 0; i < rules->file_count; i++)
        xmlFreeDoc(rules->documents[i]);
    arena_free(&rules->arena);
    free(rules);
}

const Model *rule_set_model(const RuleSet *rules)
{
    return &rules->model;
}

size_t rule_set_procedure_count(const RuleSet *rules)
{
    return rules->model.procedure_count;
}

const Procedure *rule_set_procedure(const RuleSet *rules, size_t index)
{
    return rules->model.procedures[index];
}

static const Procedure *find_in(const Procedure *const *procedures, size_t count, const char *id)
{
    for (size_t i = 0; i < count; i++)
        if (slice_equal_nocase(slice_of(procedures[i]->info.id), slice_of(id)))
            return procedures[i];
    return NULL;
}

const Procedure *rule_set_find(const RuleSet *rules, const char *id)
{
    return find_in(rules->model.procedures, rules->model.procedure_count, id);
}

size_t rule_set_test_count(const RuleSet *rules)
{
    return rules->model.test_count;
}

const Procedure *rule_set_test(const RuleSet *rules, size_t index)
{
    return rules->model.tests[index];
}

const Procedure *rule_set_find_test(const RuleSet *rules, const char *id)
{
    return find_in(rules->model.tests, rules->model.test_count, id);
}

const char *const *rule_set_warnings(const RuleSet *rules, size_t *count)
{
    *count = rules->compiler.warning_count;
    return rules->compiler.warnings;
}

bool rule_set_add_xml(RuleSet *rules, const char *name, Buffer *out)
{
    static const char *const kinds[] = {"procedure", "test",    "message",   "block",
                                        "condition", "finding", "tolerance", "kind"};
    size_t before = out->length;
    for (size_t i = 0; i < COUNT_OF(kinds); i++) {
        const Definition *definition = find_definition(&rules->compiler, kinds[i], slice_of(name));
        if (definition && definition->node)
            element_add_xml(definition->node, out);
    }
    return out->length > before;
}

const ProcedureInfo *procedure_info(const Procedure *procedure)
{
    return &procedure->info;
}

const char *const *rule_set_capabilities(const RuleSet *rules)
{
    return rules->capabilities;
}

const char *const *rule_set_profiles(const RuleSet *rules)
{
    return rules->profiles;
}

const char *const *rule_set_tolerances(const RuleSet *rules)
{
    return rules->tolerances;
}

static const char *sha256_text(Arena *arena, Slice bytes)
{
    unsigned char digest[SHA256_DIGEST_LENGTH];
    if (!SHA256((const unsigned char *)bytes.data, bytes.length, digest))
        memory_exhausted();
    char *text = arena_alloc(arena, 2 * sizeof(digest) + 1);
    for (size_t i = 0; i < sizeof(digest); i++)
        snprintf(text + 2 * i, 3, "%02x", digest[i]);
    return text;
}

const RuleFileInfo *rule_set_files(RuleSet *rules, size_t *count)
{
    pthread_mutex_lock(&rules->compiler.lock);
    for (size_t i = 0; i < rules->file_count; i++)
        if (!rules->files[i].sha256)
            rules->files[i].sha256 = sha256_text(&rules->arena, rules->contents[i]);
    pthread_mutex_unlock(&rules->compiler.lock);
    *count = rules->file_count;
    return rules->files;
}

const char *rule_set_builtin_version(void)
{
    return builtin_rules_digest;
}
