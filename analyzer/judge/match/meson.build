analyzer_sources += files(
  'align.c',
  'choose.c',
  'episodes.c',
  'missing.c',
)
