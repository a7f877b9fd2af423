# title: later
