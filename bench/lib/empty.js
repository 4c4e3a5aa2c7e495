// Loaded before a timed import, to start the module loader.
