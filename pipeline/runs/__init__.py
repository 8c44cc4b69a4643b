"""Whole runs: the stages in their order, and the compaction that follows them."""
