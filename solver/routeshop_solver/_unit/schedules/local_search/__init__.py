"""Schedules for any network, by changing the order in which one machine at a time does its work.

On trees, grids and clustered towns, countless walks have the same length, and the graph of plans is too large to build.
But those ties also let machines avoid each other: one that leaves a job for its way home reaches everything in between
one unit earlier.

The local search starts from the best schedule known, and aims 1 below its makespan. A machine that is late or works in
an overfull slot reverses or moves a stretch of its order, or copies another machine's or a short tour, and then waits
wherever that is cheapest. A full slot costs a fine, which rises each time that it is found overfull.
"""
