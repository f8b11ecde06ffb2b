foreach target : ['pcapng', 'packets', 'keys', 'log', 'tracker', 'sip', 'call', 'rules', 'waivers', 'saved',
                  'campaign', 'tls', 'rtp', 'diameter', 'gtpv2', 's1ap', 'ngap', 'dns']
  source = 'fuzz_' + target + '.c'
  if import('fs').exists(source)
    executable('fuzz_' + target, source, dependencies: analyzer, link_args: '-fsanitize=fuzzer')
  endif
endforeach
