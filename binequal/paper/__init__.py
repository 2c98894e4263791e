"""The construction of S. Thongjarast, "0-Cyclic Equalizability of Binary Words Characterized by
Hamming Weight": one module for each stage, which `construction` runs in order.

Where the paper leaves a choice, the first is taken: the first valley, the first arc that contains
an index, and the first places of a gap for the word's own Os.
"""
