analyzer_sources += files(
  'campaign.c',
  'certification.c',
  'certification_text.c',
  'diagram.c',
  'entry.c',
  'evidence.c',
  'html.c',
  'markup.c',
  'overview.c',
  'panel.c',
  'parts.c',
)

analyzer_sources += custom_target(
  input: ['assets/certification.css', 'assets/report.css', 'assets/report.js'],
  output: 'html_assets.c',
  command: [embed, '@OUTPUT@', 'HTML_ASSETS', '@INPUT@'])
