unit_sources = files('test_message.c', 'test_parser.c')
