analyzer_sources += files(
  'trace.c',
)
