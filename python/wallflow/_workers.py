"""Carries an exception from a scan's worker, which is another process, back to the caller."""
import contextlib
import pickle
import sys
from collections.abc import Callable
from typing import Any


def flush() -> None:
    for stream in (sys.stdout, sys.stderr):
        with contextlib.suppress(Exception):
            stream.flush()


def packed(error: BaseException, arguments: Any) -> str:
    try:
        copy = pickle.loads(pickle.dumps(error))
    except Exception:  # such as one whose class is local to a function
        copy = RuntimeError(f"{type(error).__name__}: {error}")
    return pickle.dumps((copy, arguments)).hex()


def raise_again(function: Callable[..., Any], note: str) -> None:
    """The same call here gives the very exception, with its traceback. Failing that, its copy."""
    if not note:
        raise KeyboardInterrupt
    copy, (fields, temperature, keywords) = pickle.loads(bytes.fromhex(note))
    function(fields, temperature, **keywords)
    raise copy
