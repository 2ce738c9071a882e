"""Margins for people: in the terminal, on a page and in a workbook."""
