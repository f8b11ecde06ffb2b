unit_sources = files(
  'fixture.c',
  'test_escape.c',
  'test_gate.c',
  'test_output.c',
  'test_redact.c',
  'test_saved.c',
  'test_writers.c',
)
