analyzer_sources += files(
  'body.c',
  'encoding.c',
  'entry.c',
  'grammar.c',
  'header_name.c',
  'message.c',
  'osip_arena.c',
  'parser.c',
  'sdp.c',
  'syntax.c',
  'uri.c',
)
subdir('stream')
