analyzer_sources += files(
  'changes.c',
  'ladder.c',
  'node.c',
  'origin.c',
  'path.c',
  'sdp_changes.c',
  'services.c',
  'timing.c',
  'transfer.c',
)
