"""Statistics on batches of bounds with integer group codes. NumPy and SciPy only."""
