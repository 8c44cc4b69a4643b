"""The normalize stage: parsed records to linked entities. docs/architecture.md follows its steps."""
