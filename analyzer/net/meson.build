analyzer_sources += files('pcap_writer.c')
