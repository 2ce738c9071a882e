"""The steps of an audit. `refinecheck.auditing.auditor` puts them together."""
