"""Fields as arrays for each view, and what is done with them: filters, counts and orders."""
