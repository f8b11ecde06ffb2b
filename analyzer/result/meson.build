analyzer_sources += files('kind.c', 'purpose.c')
