"""A study's page of figures: inline SVG, legible without color, with nothing fetched."""
