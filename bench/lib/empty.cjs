// Loaded before a timed require, to start the module loader.
