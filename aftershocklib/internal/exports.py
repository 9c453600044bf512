"""A package's ``__all__``, so that its ``__init__`` lists each name once."""

from types import ModuleType
from typing import Any


def exported(namespace: dict[str, Any], *modules: str) -> list[str]:
    """The public names in a package's ``globals()``. Of its modules, only ``modules`` count."""
    names = [name for name, value in namespace.items() if not isinstance(value, ModuleType)]
    return sorted({*modules, *(name for name in names if name[0] != "_")} - {"exported"})
