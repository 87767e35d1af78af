"""A study: its choices, and its steps from a deposit to a report."""
