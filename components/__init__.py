"""The Dash front end and its server. Installed, this package is `zetaplane`.

docs/api.md lists what is public. Nothing is imported until it is used, so that the command can first
set numpy's threads.
"""

import sys
from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from .application import create_app, create_dash
    from .model.document import Document
    from .notebook import explore, figure

__all__ = ["Document", "create_app", "create_dash", "explore", "figure"]

_MODULE_OF = {
    "Document": ".model.document",
    "create_app": ".application",
    "create_dash": ".application",
    "explore": ".notebook",
    "figure": ".notebook",
}


def __getattr__(name: str) -> Any:
    if name not in _MODULE_OF:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(_MODULE_OF[name], __name__), name)


# An editable install can import this folder as `components` and as `zetaplane`. Whichever name is imported
# second becomes an alias of the first, so that there is only one copy of the package.
_other = sys.modules.get("components" if __name__ == "zetaplane" else "zetaplane")
if _other and getattr(_other, "__file__", None) == __file__:
    sys.modules[__name__] = _other
