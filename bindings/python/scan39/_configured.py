"""What the classes that take options share."""

import functools
import weakref
from collections.abc import Callable, Mapping
from typing import Any


class Configured:
    """Keeps the options that were given, and shows them in its repr."""

    def __init__(self, options: Mapping[str, Any]) -> None:
        self._options = dict(options)
        self._callables: list[Callable[..., object]] = []

    @property
    def options(self) -> dict[str, Any]:
        """A copy of the keyword arguments that were given."""
        return dict(self._options)

    def __repr__(self) -> str:
        arguments = ", ".join(f"{name}={value!r}" for name, value in self._options.items())
        return f"{type(self).__name__}({arguments})"

    def _weakly(self, function: Callable[..., object]) -> Callable[..., object]:
        """A stand-in for C++ to hold, which works for as long as this object lives.

        The garbage collector cannot see into C++: a strong reference from there to a method of this
        object's owner would keep both alive for ever.
        """
        self._callables.append(functools.partial(function))
        proxy: Callable[..., object] = weakref.proxy(self._callables[-1])
        return proxy

    def _for_native(self, options: Mapping[str, Any]) -> dict[str, Any]:
        return {name: self._weakly(value) if callable(value) else value for name, value in options.items()}
