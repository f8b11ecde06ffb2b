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
/* The same, and the test cases: the built-in files in folders named `tests` are read only here, or
 * if a user's file has a test case. */
RuleSet *rule_set_load_with_tests(const char *const *paths, size_t path_count, Error *error);
/* Of this one file, without the built-in ones. Borrows the text. */
RuleSet *rule_set_of_text(Slice text, Error *error);
void rule_set_free(RuleSet *rules);

size_t rule_set_procedure_count(const RuleSet *rules);
const Procedure *rule_set_procedure(const RuleSet *rules, size_t index);
/* Ignores case; NULL if there is none. */
const Procedure *rule_set_find(const RuleSet *rules, const char *id);
const ProcedureInfo *procedure_info(const Procedure *procedure);

/* A test case is a Procedure too, but only these give one. */
size_t rule_set_test_count(const RuleSet *rules);
const Procedure *rule_set_test(const RuleSet *rules, size_t index);
const Procedure *rule_set_find_test(const RuleSet *rules, const char *id);

/* What `rules lint` warns of in the user's files. */
const char *const *rule_set_warnings(const RuleSet *rules, size_t *count);
/* Adds the XML of each definition of that name; false if there is none. */
bool rule_set_add_xml(RuleSet *rules, const char *name, Buffer *out);

/* The names that --set, --profile and --tolerance accept, each list ending in NULL. */
const char *const *rule_set_capabilities(const RuleSet *rules);
const char *const *rule_set_profiles(const RuleSet *rules);
const char *const *rule_set_tolerances(const RuleSet *rules);

/* Hashes the files on first use. */
const RuleFileInfo *rule_set_files(RuleSet *rules, size_t *count);
/* Names the built-in rules: the start of a SHA-256 over their files. */
const char *rule_set_builtin_version(void);
