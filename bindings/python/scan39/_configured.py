"""What the classes that take options share."""

import functools
import weakref
from collections.abc import Mapping
from typing import Any


class Configured:
    """Keeps the options that were given, and shows them in its repr."""

    def __init__(self, options: Mapping[str, Any]) -> None:
        self._options = dict(options)
        self._native_options = dict(options)
        # The garbage collector cannot see into C++, so that gets a weak reference: a validator that is a
        # method of this object's owner would otherwise keep both alive for ever.
        if callable(validator := options.get("validator")):
            self._validator = functools.partial(validator)
            self._native_options["validator"] = weakref.proxy(self._validator)

    @property
    def options(self) -> dict[str, Any]:
        """A copy of the keyword arguments that were given."""
        return dict(self._options)

    def __repr__(self) -> str:
        arguments = ", ".join(f"{name}={value!r}" for name, value in self._options.items())
        return f"{type(self).__name__}({arguments})"
