"""Lab results such as ``<1.0`` as a pandas dtype, with the right statistics by group."""
