analyzer_sources += files(
  'claimants.c',
  'assess.c',
  'losses.c',
  'pipeline.c',
  'test_runs.c',
  'trace.c',
)
