# In the order of `sipverdict rules list`.
rule_files = files(
  'conditions.xml',
  'default-messages.xml',
  'sdp-blocks.xml',
  'A.5.1a.xml',
  'A.6.xml',
  'A.15.1.xml',
  'A.16.2a.xml',
  'C.44.xml',
  'findings.xml',
  'ir92.xml',
  'ir94.xml',
)
rule_schema = files('rules.xsd')
install_data(rule_files, rule_schema, install_dir: get_option('datadir') / 'sipverdict/rules')
