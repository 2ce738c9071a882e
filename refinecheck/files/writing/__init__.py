"""From models to files, written whole or not at all."""
