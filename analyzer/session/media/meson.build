analyzer_sources += files(
  'agreement.c',
  'announcement.c',
  'call_media.c',
  'channel.c',
  'flow.c',
  'monitor.c',
  'routing.c',
  'surroundings.c',
)
