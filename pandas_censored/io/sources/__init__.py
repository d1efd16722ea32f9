"""Bytes to grids: unpacking, decoding, and splitting into cells."""
