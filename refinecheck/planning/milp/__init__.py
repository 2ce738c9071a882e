"""Plans and bounds from mixed-integer programs."""
