"""The worker of one rank: it shares the rank's cores and cubes among its solvers."""
