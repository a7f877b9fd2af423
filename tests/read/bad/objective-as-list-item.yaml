maximize:
  - x + y
