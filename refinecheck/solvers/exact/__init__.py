"""Any linear system, settled exactly: values that satisfy it, or a proof that none do."""
