analyzer_sources += files(
  'claimants.c',
  'assess.c',
  'losses.c',
  'pipeline.c',
  'trace.c',
)
