analyzer_sources += files(
  'claimants.c',
  'assess.c',
  'pipeline.c',
  'trace.c',
)
