libraries += dependency('zlib')

analyzer_sources += files(
  'byte_stream.c',
  'container.c',
  'cut_packet.c',
  'damage.c',
  'file_stream.c',
  'gzip_stream.c',
  'ip_search.c',
  'join.c',
  'pcap_reader.c',
  'pcap_records.c',
  'pcapng_blocks.c',
  'pcapng_reader.c',
  'read_ahead.c',
  'record.c',
  'sniff.c',
  'unpacked.c',
  'walk.c',
)
subdir('log')
