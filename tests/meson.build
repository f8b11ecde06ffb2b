criterion = dependency('criterion', required: get_option('tests'))
if criterion.found()
  # Each folder sets unit_sources and becomes the program tests/test_FOLDER.
  foreach stage : ['base', 'input', 'log', 'net', 'sip', 'rtp', 'core', 'tracker', 'session',
                   'rules', 'judge', 'diagnose', 'report', 'html']
    unit_sources = []
    subdir('unit' / stage)
    if unit_sources.length() > 0
      test(stage, executable('test_' + stage, unit_sources,
        c_args: '-DSOURCE_ROOT="@0@"'.format(meson.project_source_root()),
        link_args: plain_link,
        include_directories: 'unit', dependencies: [analyzer, criterion]), timeout: 600)
    endif
  endforeach
endif

if get_option('fuzz')
  subdir('fuzz')
endif
