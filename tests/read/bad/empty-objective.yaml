maximize:
