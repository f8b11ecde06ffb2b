# A folder includes only the folders listed before it.
analyzer_sources = []
foreach stage : ['base', 'input', 'net', 'sip', 'rtp', 'core', 'session', 'rules', 'result', 'judge',
                 'diagnose', 'report', 'run']
  subdir(stage)
endforeach

analyzer_include = include_directories('.')
analyzer_library = static_library('analyzer', analyzer_sources,
  c_args: strict_warnings + whole_program, include_directories: analyzer_include, dependencies: libraries)
analyzer = declare_dependency(link_with: analyzer_library,
  include_directories: analyzer_include, dependencies: libraries)
