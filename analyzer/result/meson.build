analyzer_sources += files('purpose.c')
