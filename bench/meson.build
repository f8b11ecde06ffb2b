executable('pcap_loop', 'pcap_loop.c', dependencies: dependency('libpcap'), build_by_default: false)
