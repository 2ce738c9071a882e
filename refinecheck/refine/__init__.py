"""From a day of the plan to a schedule, or to a certificate that none exists."""
