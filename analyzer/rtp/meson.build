analyzer_sources += files(
  'claimant.c',
)
