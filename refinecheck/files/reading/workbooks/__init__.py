"""Workbooks as grids of cells, with nothing broken passing for a blank."""
