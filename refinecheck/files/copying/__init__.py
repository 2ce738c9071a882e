"""A copy of the user's own workbook, with a plan's changes made in their own cells."""
