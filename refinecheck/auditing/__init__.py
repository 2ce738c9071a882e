"""The steps of an audit. `refinecheck.auditor` puts them together."""
