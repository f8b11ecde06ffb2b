unit_sources = files(
  'script.c',
  'test_answered.c',
  'test_blame.c',
  'test_exchanges.c', 'test_health.c',
  'test_refusals.c',
  'test_registration.c',
  'test_set_up.c',
)
