unit_sources = files('test_files.c')
