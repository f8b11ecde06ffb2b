analyzer_sources += files(
  'absence.c',
  'follow.c',
  'never.c',
  'omission.c',
  'run.c',
  'search.c',
  'test_result.c',
  'testcase.c',
  'timeline.c',
  'verdicts.c',
)
