unit_sources = files('test_body.c',
  'test_grammar.c',
  'test_message.c', 'test_parser.c')
