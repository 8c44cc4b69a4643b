"""Three sources that describe the same made-up books, each in its own way, with the right answers.

The shares of each kind of variation are estimates, unless a comment gives their origin.
"""
