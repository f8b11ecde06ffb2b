analyzer_sources += files(
  'address.c',
  'arena.c',
  'buffer.c',
  'error.c',
  'heap.c',
  'input_summary.c',
  'memory.c',
  'slice.c',
  'table.c',
  'temporary_file.c',
  'text_file.c',
)

# custom_target(input: FILES, output: 'x.c', command: [embed, '@OUTPUT@', 'SYMBOL', '@INPUT@'])
embed = [python, files('embed.py')]
