"""The compiled loops of the sweep and of the counterexample search.

Batches are laid out as in `binequal.kernels`.
"""
