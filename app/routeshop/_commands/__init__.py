"""The command line. These modules import nothing heavy at their top, so that `--help` is quick."""
