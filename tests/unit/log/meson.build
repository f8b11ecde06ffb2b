unit_sources = files('read_log.c', 'test_framing.c', 'test_lines.c', 'test_loss.c', 'test_packets.c')
