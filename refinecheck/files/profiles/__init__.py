"""A shop's profile: a TOML file that says how its own files are read."""
