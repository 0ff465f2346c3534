"""The search for many machines. Its passes over the graph of plans are compiled, so only it loads Numba."""
