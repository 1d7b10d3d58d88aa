broken 4 0 0
