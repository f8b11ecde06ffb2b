analyzer_sources += files(
  'context.c',
  'header.c',
  'known.c',
  'message.c',
  'parameter.c',
  'percent.c',
  'pseudonym.c',
  'quoted.c',
  'redact.c',
  'scrubber.c',
  'sdp.c',
  'sentence.c',
  'shape.c',
  'vocabulary.c',
)
analyzer_sources += custom_target(output: 'vocabulary_words.c', depfile: 'vocabulary_words.d',
  command: [python, files('vocabulary.py'), meson.project_source_root(), '@OUTPUT@', '@DEPFILE@'])
