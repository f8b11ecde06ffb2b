analyzer_sources += files(
  'fill_result.c',
  'findings.c',
  'judge.c',
  'steps.c',
  'summary.c',
)
subdir('eval')
subdir('match')
subdir('testcase')
