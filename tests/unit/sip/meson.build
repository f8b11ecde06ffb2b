unit_sources = files('test_message.c')
