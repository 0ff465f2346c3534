"""`--method paper`: the algorithm of van Bevern and Pyatkin, whose labels the docstrings cite. Start at `outline`.

Line 4 skips a pre-schedule in these cases, none of which loses the optimum:

- Its routes are not tidy (see `walks`).
- One of its walks is longer than L − n.
- It differs from another only in the names of the machines, or in the order of simultaneous arrivals.
- Bounds on the gaps between arrivals already rule out line 5, or some of its machines already fail line 6.

Line 7 keeps the times of the critical schedule but names its jobs afresh, because one colouring serves all vertices and
all methods: where no time has more than n_v machines at work in v, König's theorem applies whether or not v is
critical. That colouring takes O(mn) plus a term free of n, where the paper's takes O(mn log n).
"""
