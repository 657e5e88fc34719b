"""The table of what the server answers."""

from __future__ import annotations

from collections.abc import Callable, Generator
from typing import Any, NamedTuple, TypeVar

from lingua_ls.errors import INVALID_PARAMS, ProtocolError

# A handler that is a generator is run piece by piece, between messages. It yields None to let others
# go first, or the seconds for which it has nothing to do unless something happens.
Result = TypeVar("Result")
Slow = Generator[float | None, None, Result]
Function = TypeVar("Function", bound=Callable[..., Any])


class Handler(NamedTuple):
    function: Callable[..., Any]  # of the server and the parameters, as they came
    is_request: bool


HANDLERS: dict[str, Handler] = {}


def handles(method: str, *, is_request: bool) -> Callable[[Function], Function]:
    def register(function: Function) -> Function:
        HANDLERS[method] = Handler(function, is_request)
        return function

    return register


def field(params: Any, path: str, kind: type[Result]) -> Result:
    """A required part of untyped parameters."""
    for key in path.split("."):
        params = params.get(key) if isinstance(params, dict) else None
    if type(params) is not kind:
        raise ProtocolError(INVALID_PARAMS, f"`{path}` is missing, or is no {kind.__name__}")
    return params
