analyzer_sources += files('ladder.c', 'show.c')
