"""The program's exit codes, as exceptions."""

from __future__ import annotations


class BallastError(Exception):
    """The program could not do what was asked. Every run that had finished is in the cache."""


class InputError(BallastError):
    """The study, a file or an argument is wrong. The message says where, and how to fix it."""


class ModelError(BallastError):
    """The model fails too often to serve the study."""


class MachineError(BallastError):
    """The machine is at fault, as with a full disk."""


class BallastWarning(UserWarning):
    """A reason to doubt a result, such as a poor fit or failed runs."""


def error_of(code: int, message: str) -> BaseException:
    if code == 130:
        return KeyboardInterrupt(message)
    kind = {1: MachineError, 2: InputError, 3: ModelError}.get(code)
    return kind(message) if kind else MachineError(f"ballast was ended with code {code}")
