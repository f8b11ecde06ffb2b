analyzer_sources += files(
  'audio_file.c',
  'claimant.c',
  'content.c',
  'format.c',
  'packet.c',
  'recording.c',
  'rtcp.c',
  'sequence.c',
  'series.c',
  'speech.c',
  'stream.c',
)
