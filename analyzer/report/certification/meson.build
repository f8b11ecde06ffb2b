analyzer_sources += files(
  'campaign.c',
  'certification.c',
  'clauses.c',
  'cover.c',
  'device.c',
  'doubts.c',
  'evidence.c',
  'observations.c',
  'results.c',
  'scope.c',
  'dossier.c',
)
