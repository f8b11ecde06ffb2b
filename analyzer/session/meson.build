analyzer_sources += files(
  'hop.c',
  'leg.c',
  'links.c',
  'ue_evidence.c',
)
subdir('tracker')
subdir('media')
subdir('core')
