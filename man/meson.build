install_man('sipverdict.1')
