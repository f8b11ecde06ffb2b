unit_sources = files(
  'journey.c',
  'sample.c',
  'test_campaign.c',
  'test_certification.c',
  'test_html.c',
  'test_ladder.c',
)
