unit_sources = files('test_leg.c')
