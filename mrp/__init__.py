"""Plans for mobile rechargers that keep worker robots working."""

from mrp.errors import InputError, InputWarning

__version__ = "0.1.0"
__all__ = ["InputError", "InputWarning"]
