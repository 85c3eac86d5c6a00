"""One module for each command. They read options, call the library and print."""
