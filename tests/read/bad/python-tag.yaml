maximize: !!python/name:os.getcwd x
