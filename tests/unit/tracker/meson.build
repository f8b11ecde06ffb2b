unit_sources = files('feed.c', 'test_calls.c', 'test_history.c', 'test_media.c', 'test_peek.c', 'test_registrations.c')
