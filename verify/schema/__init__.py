"""Each stored document, declared once. At run time they are plain dictionaries, as JSON gives them.

The annotation of a field gives its type, and what `check` does with it:

    n: Checked[int]                          `check` verifies it
    seed: Information[int]                   it asserts nothing
    pairs: Annotated[int, "a topic"]         `check` names it as not checked, under that topic

Inside a field of the last two kinds, a field needs no role of its own. Certificates are declared in
the same way, in binequal/certificate.py.

The fields of a run's chunks are summed, unless an `Added` in the annotation gives another rule.
"""
