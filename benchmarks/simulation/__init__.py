"""The real scheduler and the real workers, on a simulated clock and network."""
