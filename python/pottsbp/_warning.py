"""The package's warning."""

import inspect
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_kept: ContextVar[list[str] | None] = ContextVar("kept", default=None)


class DetectionWarning(UserWarning):
    """`detect` or `read_graph` has a result, but the caller should know something about it."""


@contextmanager
def keeping_warnings() -> Iterator[list[str]]:
    """Lists what this thread passes to `warn_caller` meanwhile, whatever the caller's filters."""
    messages: list[str] = []
    token = _kept.set(messages)
    try:
        yield messages
    finally:
        _kept.reset(token)


def warn_caller(message: str) -> None:
    """Blames the first frame outside this package, however deep the call has gone."""
    if (messages := _kept.get()) is not None:
        messages.append(message)
    level, frame = 1, inspect.currentframe()
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    warnings.warn(message, DetectionWarning, stacklevel=level)
