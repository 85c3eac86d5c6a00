"""All that knows of MPI: joining a job, starting one, and carrying messages."""
