unit_sources = files(
  'mutate.c',
  'scenario.c',
  'test_coverage.c',
  'test_findings.c',
  'test_limits.c',
  'test_parties.c',
  'test_verdicts.c',
  'variants.c',
)
