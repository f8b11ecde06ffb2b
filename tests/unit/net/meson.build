unit_sources = files(
  'scene.c',
  'test_cuttings.c',
  'test_datagrams.c',
  'test_esp.c',
  'test_key_log.c',
  'test_sequence.c',
  'test_tcp.c',
)
