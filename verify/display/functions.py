"""Names for the Boolean functions of the report's table."""

_NAMES = {
    "0000": "0, ignoring x and y",
    "0001": "x and y",
    "0011": "x, ignoring y",
    "0110": "x xor y",
    "00000000": "0, ignoring x, y and z",
    "00000001": "x and y and z",
    "00000011": "x and y, ignoring z",
    "00000110": "x and (y xor z)",
    "00000111": "x and (y or z)",
    "00001111": "x, ignoring y and z",
    "00010110": "exactly two of x, y, z",
    "00010111": "the majority of x, y, z",
    "00011000": "¬x = y = z",
    "00011001": "y = z and (x or y)",
    "00011011": "if z then y else x",
    "00011110": "x xor (y and z)",
    "00111100": "x xor y, ignoring z",
    "01101001": "x xor y xor z",
}


def function_name(values: str) -> str:
    """Return a formula for the function with these values, at the inputs in ascending order.

    >>> function_name("0001")
    'x and y'
    """
    return _NAMES.get(values, values)
