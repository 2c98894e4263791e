"""Check answers about cyclic equalizability, trusting none of them.

The names in `__all__` are the public interface; the modules below this package are internal.
"""

from verify.checker import Result, check

__all__ = ["Result", "check"]
