"""Checks the options of a call, so that a mistake in one is named."""

import operator
from typing import Any, NamedTuple, SupportsFloat, SupportsIndex

from ._native import InputError

_LONGEST_TIMEOUT = 1e9


class Settings(NamedTuple):
    timeout: float | None
    scale_limits: int
    threads: int | None


def settings(timeout: SupportsFloat | None, scale_limits: SupportsIndex, threads: SupportsIndex | None) -> Settings:
    return Settings(
        None if timeout is None else _seconds(timeout),
        whole("scale_limits", scale_limits, 1, 65536),
        optional("threads", threads, 1, 1024),
    )


def _seconds(timeout: SupportsFloat) -> float:
    try:
        if 0 < float(timeout) <= _LONGEST_TIMEOUT:
            return float(timeout)
    except (TypeError, ValueError, OverflowError):
        pass
    raise InputError("timeout must be a positive number of seconds")


def whole(name: str, value: Any, least: int = 0, most: int = 2**32 - 1) -> int:
    try:
        if least <= operator.index(value) <= most:
            return operator.index(value)
    except TypeError:
        pass
    raise InputError(f"{name} must be an integer from {least} to {most}")


def optional(name: str, value: Any, least: int = 0, most: int = 2**32 - 1) -> int | None:
    return None if value is None else whole(name, value, least, most)


def signed(name: str, value: Any) -> int:
    return whole(name, value, -(2**63), 2**63 - 1)


def modulus(value: Any) -> int | None:
    return optional("mod", value, 2, 2**62)


def degrees(value: Any) -> tuple[int, int] | None:
    if value is None:
        return None
    if not isinstance(value, tuple | list) or len(value) != 2:
        raise InputError("assume_algebraic must be a degree in x and a degree in y, as in (1, 2)")
    return whole("the degree in x", value[0]), whole("the degree in y", value[1], 1)


def word(name: str, value: object) -> str:
    if not isinstance(value, str) or not value.isascii():
        raise InputError(f"{name} must be a word")
    return value
