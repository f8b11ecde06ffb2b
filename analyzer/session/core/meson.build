analyzer_sources += files(
  'gather.c',
  'index.c',
  'key.c',
  'pairing.c',
  'record.c',
  'replay.c',
  'search.c',
  'store.c',
)
