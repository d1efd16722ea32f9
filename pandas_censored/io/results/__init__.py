"""A table and its layout to censored results in a DataFrame."""
