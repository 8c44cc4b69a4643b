"""The stored data: Parquet files, and the one manifest that lists them."""
