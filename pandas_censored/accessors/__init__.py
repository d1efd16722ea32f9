"""Adapters between containers and the batch engine: labels in, labels out, no statistics."""
