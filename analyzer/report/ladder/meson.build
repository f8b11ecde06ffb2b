analyzer_sources += files(
  'closer.c',
  'columns.c',
  'hops.c',
  'ladder.c',
  'show.c',
  'surroundings.c',
  'text_ladder.c',
)
