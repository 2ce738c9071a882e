"""Each rule of a plan and of a day, written once as named linear rows."""
