"""Equalize two binary words by inserting 0s. `methods` chooses among the constructions."""
