rule_folder = meson.current_source_dir()
rule_schema = files('rules.xsd')
install_subdir('.', exclude_files: 'meson.build', strip_directory: true,
  install_dir: get_option('datadir') / 'sipverdict/rules')
