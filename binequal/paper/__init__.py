"""The construction of S. Thongjarast, "0-Cyclic Equalizability of Binary Words Characterized by
Hamming Weight": a module a stage, joined in `construction`.

Where the paper leaves a choice, the first is taken: the first valley, the first arc that contains
an index, and the first places of a gap for the word's own Os.
"""
