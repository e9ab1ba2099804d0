"""Vectors of what passages mean, from a sentence model: the extra `meaning`."""
