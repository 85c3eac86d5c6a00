"""The portfolio beside the native core on one thread and on two."""
