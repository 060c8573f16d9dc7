"""Satellite link budgets. Every sheet function is here in lower case: `satxl.rain_atten(...)`.

The names in `__all__` are the whole public interface. The subpackages are internal.
"""

from importlib.util import find_spec
from typing import TYPE_CHECKING, Any

from satxl._version import VERSION
from satxl.catalogue.errors import DataError, InputError, ValidityWarning

if TYPE_CHECKING:
    from satxl._signatures import *  # noqa: F403

__version__ = VERSION
_FIXED = (DataError, InputError, ValidityWarning)


def _public_names() -> list[str]:
    from satxl.catalogue.library import functions

    return [*(each.__name__ for each in _FIXED), *sorted(name.lower() for name in functions())]


def __getattr__(name: str) -> Any:
    if name == "__all__":
        return _public_names()
    if (
        name.startswith("_") or not name.isidentifier() or find_spec(f"satxl.{name}")
    ):  # the import system asks for these
        raise AttributeError(f"module 'satxl' has no attribute {name!r}")

    from satxl.catalogue.library import find
    from satxl.catalogue.python_call import python_function

    try:
        function = find(name)
    except InputError as error:
        raise AttributeError(str(error).lower().replace("did you", "Did you")) from None
    if name != name.lower():
        raise AttributeError(f"In Python, {name} is satxl.{name.lower()}.")
    return globals().setdefault(name, python_function(function))


def __dir__() -> list[str]:
    return [*_public_names(), "__version__"]
