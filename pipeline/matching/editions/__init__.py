"""When two records describe one edition. `materials` lists the rules, and `judge` applies them."""
