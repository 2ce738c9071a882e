"""The exact search for who goes first. `sequencing.py` is the place to start reading."""
