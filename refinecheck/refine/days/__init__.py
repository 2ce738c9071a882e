"""From a day of an envelope to a schedule, or to a certificate that none exists."""
