unit_sources = files('test_speech.c', 'test_stream.c')
