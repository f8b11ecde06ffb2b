analyzer_sources += files(
  'binding.c',
  'call_order.c',
  'closed_call.c',
  'event_log.c',
  'journal.c',
  'lifecycle.c',
  'peek.c',
  'registry.c',
  'spill_file.c',
  'tracker.c',
)
