install_man('sipverdict.1', 'sipverdict-rules.5')
