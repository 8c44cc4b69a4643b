"""Who may decide: users, their passwords and tokens, and login sessions. It needs nothing of the web stack."""
