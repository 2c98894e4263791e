"""Compiled forms of the constructions, for sweeps and long words.

A batch of pairs is two arrays `u`, `v` of shape (blocks, lanes), with column i of a word in bit i.
Its insertions are `gaps` of shape (blocks, n + 1, lanes) and `offsets` of shape (blocks, lanes).
Loops over the lanes are innermost, so that they vectorize.
"""
