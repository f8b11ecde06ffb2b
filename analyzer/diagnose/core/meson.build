analyzer_sources += files(
  'blame.c',
  'core.c',
  'names.c',
  'phrases.c',
  'sighting.c',
  'trouble.c',
)
