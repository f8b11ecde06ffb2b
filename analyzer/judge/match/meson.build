analyzer_sources += files(
  'align.c',
  'choose.c',
  'episodes.c',
  'kinds.c',
  'missing.c',
)
