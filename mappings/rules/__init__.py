"""Rule files, compiled to functions that map records. docs/rules.md describes the language."""

from mappings.rules.rules import Rules, load_rules

__all__ = ["Rules", "load_rules"]
