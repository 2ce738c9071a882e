"""The command line: one thin command per file, with heavy imports inside the command."""
