"""`--keep FILE --now HH:MM`: planning a day again while it is under way.

The past becomes constraints of the instance, so whoever reads it with the same flags can check the plan and its proof.
"""
