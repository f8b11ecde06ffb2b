analyzer_sources += files(
  'pipeline.c',
  'trace.c',
)
