"""Files in and out. A lab export is read in four steps: bytes, grid, table, results."""
