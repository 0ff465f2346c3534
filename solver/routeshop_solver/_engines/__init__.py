"""The guards around Numba, HiGHS, Z3, BLAS and child processes. docs/architecture.md says what each assumes."""
