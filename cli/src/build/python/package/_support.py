"""What each wheel of `cargo acl2 build` has, whatever its book."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from fractions import Fraction as Fraction
from typing import Any, ClassVar, Generic, TypeVar

from . import _native

_Car = TypeVar("_Car", covariant=True)
_Cdr = TypeVar("_Cdr", covariant=True)
_Class = TypeVar("_Class", bound=type)
_Stobj = TypeVar("_Stobj", bound="Stobj")


class Error(Exception):
    """A call has failed, or was given something that it cannot take.

    `kind` is a name such as "GuardViolation", "StepLimit" or "Conversion".
    `calls` has the ACL2 functions that were running, the innermost first.
    """

    def __init__(self, message: str, kind: str, calls: list[str]) -> None:
        super().__init__(message, kind, calls)
        self.kind = kind
        self.calls = calls

    def __str__(self) -> str:
        return str(self.args[0])


@dataclass(frozen=True, slots=True)
class Symbol:
    """A symbol. Its name is usually in upper case, and a keyword's package is "KEYWORD"."""

    name: str
    package: str = "ACL2"


@dataclass(frozen=True, slots=True)
class Character:
    """A character, which in ACL2 is a code from 0 to 255."""

    code: int


@dataclass(frozen=True, slots=True)
class Complex:
    """A complex number whose parts are exact."""

    real: int | Fraction
    imag: int | Fraction


@dataclass(frozen=True)
class Cons(Generic[_Car, _Cdr]):
    """A pair. A list that does not end in nil is a chain of these."""

    car: _Car
    cdr: _Cdr


def read_value(text: str) -> Any:
    """The value that some ACL2 text stands for, such as "(1 2/3 :key)"."""
    return _native.read(text)


def show_value(value: object) -> str:
    """The ACL2 text for a value."""
    return _native.show(value)


def message_text(message: object) -> str:
    """The text of one of ACL2's messages, which is a format string with its arguments."""
    return _native.message(message)


class Budget:
    """Limits each call that this thread makes inside a `with`. `memory` is in bytes."""

    def __init__(
        self, steps: int | None = None, memory: int | None = None, seconds: float | None = None
    ) -> None:
        if not all(limit is None or limit >= 0 for limit in (steps, memory, seconds)):
            raise ValueError("a limit cannot be negative")
        self._limits = (steps, memory, seconds)

    def __enter__(self) -> None:
        _native.push_limits(self._limits)

    def __exit__(self, *_: object) -> None:
        _native.pop_limits()


class State:
    """ACL2's `state`. A new one reaches nothing outside the process, and drops what is printed.

    Each method that sets it up returns it, so that calls can be chained.
    """

    __slots__ = ("_native",)

    def __init__(self) -> None:
        self._native = _native.State()

    @classmethod
    def host(cls) -> State:
        """A state that reaches all that the process does."""
        state = cls()
        state._native = _native.State.host()
        return state

    def allow_read(self, directory: str | os.PathLike[str]) -> State:
        """Lets the code read the files in a directory and below it."""
        self._native.allow_read(directory)
        return self

    def allow_write(self, directory: str | os.PathLike[str]) -> State:
        """Lets the code create, replace and delete files there."""
        self._native.allow_write(directory)
        return self

    def allow_clock(self) -> State:
        """Lets the code read the clock."""
        self._native.allow_clock()
        return self

    def allow_stdio(self) -> State:
        """Gives the code the process's standard input and output."""
        self._native.allow_stdio()
        return self

    def with_stdin(self, data: bytes) -> State:
        """Gives the code these bytes as its standard input."""
        self._native.with_stdin(data)
        return self

    def with_file(self, name: str | os.PathLike[str], data: bytes) -> State:
        """Gives the code a file that exists only in memory."""
        self._native.with_file(name, data)
        return self

    def file(self, name: str | os.PathLike[str]) -> bytes | None:
        """The contents of such a file."""
        return self._native.file(name)

    def with_env(self, name: str, value: str) -> State:
        """Sets an environment variable for the code."""
        self._native.with_env(name, value)
        return self

    def with_args(self, arguments: Iterable[str]) -> State:
        """Sets the code's command line."""
        self._native.with_args(list(arguments))
        return self

    def with_seed(self, seed: int) -> State:
        """Chooses the code's random numbers."""
        self._native.with_seed(seed)
        return self


class Stobj:
    """A record that functions update in place. It serves one call at a time."""

    __slots__ = ("_native",)
    _index: ClassVar[int]

    def __init__(self) -> None:
        self._native = _native.Stobj(self._index)

    def copy(self: _Stobj) -> _Stobj:
        """A copy that changes apart from this one."""
        other = object.__new__(type(self))
        other._native = self._native.copy()
        return other

    def __copy__(self: _Stobj) -> _Stobj:
        return self.copy()

    def __deepcopy__(self: _Stobj, _: object) -> _Stobj:
        return self.copy()


def case(owner: type, name: str) -> Callable[[_Class], _Class]:
    """Makes a class one of the cases of a sum, as `Trail.Step` is of `Trail`."""

    def adopt(cls: _Class) -> _Class:
        cls.__name__ = name
        cls.__qualname__ = f"{owner.__qualname__}.{name}"
        setattr(owner, name, cls)
        return cls

    return adopt
