"""A small synthetic plan to start from, with help for each column."""
