"""Advice on the usual slips in a user's function."""

import os
from itertools import takewhile
from pathlib import Path

from verify.sweep.caller import NOT_TWO_WORDS, Reply
from verify.sweep.padded import WrongReply, checked_length

_RELATIVE_IMPORT = "attempted relative import"


def loading_remedy(error: str, place: str, name: str) -> str:
    """Return the end of the message on a function that cannot be loaded, or "" for no advice."""
    if error.startswith("SystemExit"):
        return (
            "; it exits when it is imported: put what it does as a script, such as parsing "
            'arguments, under if __name__ == "__main__":'
        )
    if not place.endswith(".py"):
        return ""
    file = Path(place)
    packages = list(takewhile(lambda folder: (folder / "__init__.py").is_file(), file.parents))
    top = packages[-1] if packages else file.parent
    if _RELATIVE_IMPORT not in error and f"No module named '{top.name}'" not in error:
        return ""
    module = ".".join(file.with_suffix("").relative_to(top.parent).parts)
    where = "" if top.parent == Path.cwd() else f", in the folder {os.path.relpath(top.parent)}"
    return f"; it is part of a package, so name it as {module}:{name}{where}"


def remedy(u: str, v: str, insert: str, reply: Reply) -> str | None:
    """Return advice on a wrong reply, if it looks like a usual slip.

    >>> remedy("0110", "1010", "0", ("10010", "01010"))
    'Return the padded u first, and the padded v second.'
    """
    if isinstance(reply, str):
        if reply.endswith(NOT_TWO_WORDS):
            return "Return just the two padded words, as a pair of strings. No offset is needed."
        if reply.startswith(("it raised TypeError", "it raised AttributeError: 'str'")):
            return 'The function gets two arguments, which are strings such as "0110".'
        if _RELATIVE_IMPORT in reply:
            return "The file is part of a package, so name it as package.module:function."
        return None
    if _passes(u, v, "01", reply) and insert == "0":
        return "It inserts 1s too. If it may, give --insert 01."
    if isinstance(reply, tuple):
        first, second = reply
        if _passes(u, v, insert, (second, first)):
            return "Return the padded u first, and the padded v second."
        if first == second and u != v:
            return "Return both words as they are padded, and do not rotate one onto the other."
    return None


def _passes(u: str, v: str, insert: str, reply: Reply) -> bool:
    try:
        checked_length(u, v, insert, reply)
    except WrongReply:
        return False
    return True
