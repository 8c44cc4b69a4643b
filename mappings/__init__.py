"""What records mean: the entity model, the rule files and the value normalizers."""
