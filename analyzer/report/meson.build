analyzer_sources += files(
  'escape.c',
  'format.c',
  'names.c',
  'output.c',
  'spool.c',
)
