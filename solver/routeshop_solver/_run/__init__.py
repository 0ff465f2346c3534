"""The running of a search: what a step is given, where it reports, how long it may take, and on which core."""
