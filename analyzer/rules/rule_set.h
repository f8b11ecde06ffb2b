/* The compiled procedures and findings. Once loaded, threads may share them. */
#pragma once

#include "base/buffer.h"
#include "base/error.h"
#include "rules/about.h"

typedef struct RuleSet RuleSet;
typedef struct Procedure Procedure;

/* Loads the built-in rules, then the user's files or folders, which add to them or replace those of
 * the same id. `rules lint` is this with the files to check. */
RuleSet *rule_set_load(const char *const *paths, size_t path_count, Error *error);
void rule_set_free(RuleSet *rules);

size_t rule_set_procedure_count(const RuleSet *rules);
const Procedure *rule_set_procedure(const RuleSet *rules, size_t index);
/* Ignores case; NULL if there is none. */
const Procedure *rule_set_find(const RuleSet *rules, const char *id);
const ProcedureInfo *procedure_info(const Procedure *procedure);

/* The names that --set and --profile accept, each list ending in NULL. */
const char *const *rule_set_capabilities(const RuleSet *rules);
const char *const *rule_set_profiles(const RuleSet *rules);

/* Hashes the files on first use. */
const RuleFileInfo *rule_set_files(RuleSet *rules, size_t *count);
/* Names the built-in rules: the start of a SHA-256 over their files. */
const char *rule_set_builtin_version(void);

/* The text of `rules list`, of `rules show`, and of the manual's page on procedures and findings.
 */
void rule_set_describe(const RuleSet *rules, Buffer *out);
void procedure_describe(const Procedure *procedure, Buffer *out);
void rule_set_describe_markdown(const RuleSet *rules, Buffer *out);
