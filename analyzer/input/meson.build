libraries += dependency('zlib')

analyzer_sources += files(
  'byte_stream.c',
  'container.c',
  'file_stream.c',
  'gzip_stream.c',
  'join.c',
  'pcap_reader.c',
  'pcapng_reader.c',
  'read_ahead.c',
  'record.c',
  'sniff.c',
  'walk.c',
)
subdir('log')
