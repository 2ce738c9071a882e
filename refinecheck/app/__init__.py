"""The audit in a browser, for `refinecheck serve`."""
