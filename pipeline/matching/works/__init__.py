"""When two works are one, and what the joined work is called."""
