analyzer_sources += files(
  'claimants.c',
  'pipeline.c',
  'trace.c',
)
