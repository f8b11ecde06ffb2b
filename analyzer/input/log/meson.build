analyzer_sources += files('decoder.c', 'log_reader.c')
