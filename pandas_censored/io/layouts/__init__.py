"""A table's layout: which columns hold results, and which qualify them."""
