"""A grid to a table: finding the header, and the rows that are data."""
