analyzer_sources += files(
  'challenge_keys.c',
  'claimant.c',
  'framing.c',
  'start_line.c',
)
