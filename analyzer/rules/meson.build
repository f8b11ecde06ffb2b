analyzer_sources += files(
  'compile_condition.c',
  'compile_kind.c',
  'compile_procedure.c',
  'compile_row.c',
  'compile_value.c',
  'compiler.c',
  'dependence.c',
  'describe.c',
  'document.c',
  'rule_set.c',
  'value_kind.c',
  'wording.c',
)
analyzer_sources += custom_target(output: 'builtin_rules.c', depfile: 'builtin_rules.d',
  command: [python, files('embed_rules.py'), rule_folder, '@DEPFILE@', embed, '@OUTPUT@', 'builtin_rules'])
analyzer_sources += custom_target(input: rule_schema, output: 'rule_schema.c',
  command: [embed, '@OUTPUT@', 'rule_schema', '@INPUT@'])
