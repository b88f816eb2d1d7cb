"""Packages that only some calls need."""

import importlib
from types import ModuleType

_PACKAGES = {"pictures": "pillow", "video": "opencv-python-headless"}


def import_extra(module: str, extra: str, purpose: str) -> ModuleType:
    """Raises ImportError, which says what to install."""
    try:
        return importlib.import_module(module)
    except ImportError as error:
        advice = f"{purpose} needs the extra scan39[{extra}]: pip install {_PACKAGES[extra]} ({error})"
        raise ImportError(advice, name=module) from error
