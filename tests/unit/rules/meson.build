unit_sources = files('test_rules.c')
