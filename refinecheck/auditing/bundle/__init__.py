"""An audit as files: the summary, the evidence, and the folder that holds them."""
