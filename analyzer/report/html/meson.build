analyzer_sources += files(
  'about_run.c',
  'account.c',
  'badge.c',
  'diagram.c',
  'entry.c',
  'filter.c',
  'header.c',
  'html.c',
  'links.c',
  'lists.c',
  'markup.c',
  'overview.c',
  'panel.c',
  'parts.c',
  'plot.c',
  'room.c',
  'row.c',
  'totals.c',
)

analyzer_sources += custom_target(
  input: ['assets/certification.css', 'assets/report.css', 'assets/report.js'],
  output: 'html_assets.c',
  command: [embed, '@OUTPUT@', 'HTML_ASSETS', '@INPUT@'])
