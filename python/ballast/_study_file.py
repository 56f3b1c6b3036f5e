"""Writes the elements of a study file from Python values. The program validates them."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping
from typing import Any, Union
from xml.etree import ElementTree

from ._errors import InputError

#: The attributes of an element of a study file, with _ in place of -.
Attributes = Mapping[str, Any]
#: A range (min, max), a list of choices, or attributes.
Variable = Union[tuple[float, float], list[Any], Attributes]
#: An output, several, or for each its statistics, as in {"cost": ["mean", "sd"]}.
Objectives = Union[str, Iterable[str], Mapping[str, Union[str, Iterable[str]]]]


def uniform(min: float, max: float, **others: Any) -> Attributes:
    """An uncertain input. `others` are further attributes of <uncertain>, such as `unit`."""
    return {"distribution": "uniform", "min": min, "max": max, **others}


def normal(mean: float, sd: float, **others: Any) -> Attributes:
    """An uncertain input. `min` and `max` truncate it."""
    return {"distribution": "normal", "mean": mean, "sd": sd, **others}


def lognormal(mean: float, sd: float, **others: Any) -> Attributes:
    """An uncertain input, by the mean and sd of the input itself and not of its logarithm."""
    return {"distribution": "lognormal", "mean": mean, "sd": sd, **others}


def triangular(min: float, mode: float, max: float, **others: Any) -> Attributes:
    """An uncertain input that is likeliest at `mode`."""
    return {"distribution": "triangular", "min": min, "mode": mode, "max": max, **others}


def as_text(value: Any) -> str:
    if hasattr(value, "tolist"):  # NumPy's numbers and arrays
        value = value.tolist()
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, (list, tuple, range)):
        words = [as_text(each) for each in value]
        if any("," in word for word in words):
            raise InputError(f"{value}: a choice cannot have a comma in it; rename it")
        return ", ".join(words)
    return os.fspath(value) if isinstance(value, os.PathLike) else str(value)


def add(parent: ElementTree.Element, tag: str, attributes: Attributes) -> ElementTree.Element:
    written = {
        name.replace("_", "-"): as_text(value)
        for name, value in attributes.items()
        if value is not None
    }
    return ElementTree.SubElement(parent, tag, written)


def attributes_of(tag: str, name: str, variable: Variable) -> Attributes:
    if isinstance(variable, Mapping):
        return variable
    if isinstance(variable, tuple) and len(variable) == 2:
        low, high = variable
        return uniform(low, high) if tag == "uncertain" else {"min": low, "max": high}
    if isinstance(variable, (list, range)):
        return {"choices": variable}
    raise InputError(
        f"{tag} variable {name} is {variable!r}; give a range as (min, max), choices as a list, or "
        f"the attributes of <{tag}> as a dict"
    )


def add_variables(
    study: ElementTree.Element,
    design: Mapping[str, Variable],
    uncertain: Mapping[str, Variable],
    fixed: Mapping[str, Any],
) -> None:
    variables = add(study, "variables", {})
    for tag, given in (("design", design), ("uncertain", uncertain)):
        for name, variable in given.items():
            add(variables, tag, {"name": name, **attributes_of(tag, name, variable)})
    for name, value in fixed.items():
        add(variables, "fixed", {"name": name, "value": value})


def as_list(words: str | Iterable[str]) -> list[str]:
    return [words] if isinstance(words, str) else list(words)


def objectives_of(given: Objectives) -> list[Attributes]:
    if not isinstance(given, Mapping):
        return [{"output": output} for output in as_list(given)]
    return [{"output": name, "stat": stat} for name in given for stat in as_list(given[name])]
