"""Turns what a user's function returns into the entries that Ballast reads.

An entry is a number, {"values": [...], "at": [...], "dated": ...} or {"problem": "is text"}.
Arrays are recognised by their methods, so NumPy, pandas and xarray need not be installed.
"""

from __future__ import annotations

import dataclasses
import datetime
import math
from collections.abc import Mapping
from typing import Any

DEEPEST = 8
MOST_LABELS = 10_000
EPOCH = datetime.datetime(1970, 1, 1)


def entries_of(result: Any) -> dict[str, Any] | None:
    """None if the result has no names."""
    if not hasattr(parts_of(result), "items"):
        return None
    entries: dict[str, Any] = {}
    add_parts(result, "", entries, 0)
    return entries


def parts_of(value: Any) -> Any:
    if type(value) is dict:
        return value
    if dataclasses.is_dataclass(value) and not isinstance(value, type):
        return {field.name: getattr(value, field.name) for field in dataclasses.fields(value)}
    return value._asdict() if isinstance(value, tuple) and hasattr(value, "_asdict") else value


def add_parts(value: Any, prefix: str, entries: dict[str, Any], depth: int) -> None:
    for label, part in parts_of(value).items():
        name = prefix + ("/".join(map(str, label)) if isinstance(label, tuple) else str(label))
        if name in entries:
            entries[name] = {"problem": "is returned twice"}
            continue
        try:
            add(part, name, entries, depth)
        except Exception as error:  # It matters only if an output reads it.
            entries[name] = {"problem": f"cannot be read as numbers: {error!r:.100}"}


def add(value: Any, name: str, entries: dict[str, Any], depth: int) -> None:
    if isinstance(value, (float, int)):
        entries[name] = scalar(value)
        return
    value = parts_of(value)
    if hasattr(value, "to_pandas") and getattr(value, "ndim", 0) in (1, 2):
        value = value.to_pandas()
    is_table = hasattr(value, "columns") and hasattr(value, "items")
    if (isinstance(value, Mapping) or is_table) and depth < DEEPEST:
        entries[name] = {"problem": f'has parts; pick one with key="{name}/..."'}
        add_parts(value, name + "/", entries, depth + 1)
        return
    index = value.index if hasattr(value, "iloc") else None
    plain = plain_form(value)
    entries[name] = array(plain, index) if isinstance(plain, list) else scalar(plain)
    if index is not None and "at" not in entries[name] and len(index) <= MOST_LABELS:
        add_parts(value, name + "/", entries, depth + 1)


def plain_form(value: Any) -> Any:
    if hasattr(value, "dims"):
        value = value.values
    # NumPy gives a moment as a bare count of its unit, unless that is a microsecond or longer.
    if type(value).__module__ == "numpy" and getattr(value, "dtype", None) is not None:
        value = value.astype("datetime64[us]") if value.dtype.kind == "M" else value
    if hasattr(value, "tolist"):
        return value.tolist()
    return list(value) if isinstance(value, (tuple, range)) else value


def scalar(value: Any) -> float | dict[str, str]:
    if isinstance(value, (str, bytes)):
        return {"problem": f"is the text {value[:40]!r}, not a number"}
    if isinstance(value, complex):
        return {"problem": f"is the complex number {value}"}
    try:
        number = float(value)
    except (TypeError, ValueError, OverflowError):
        kind = "None" if value is None else f"of type {type(value).__name__}"
        return {"problem": f"is {kind}, not a number"}
    return number if math.isfinite(number) else {"problem": f"is {number}"}


def seconds_of(moment: datetime.date) -> float:
    """From 1970. A moment with a time zone is taken in UTC."""
    if not isinstance(moment, datetime.datetime):
        moment = datetime.datetime(moment.year, moment.month, moment.day)
    if moment.tzinfo is not None:
        return moment.timestamp()
    return (moment - EPOCH).total_seconds()


def array(items: list[Any], index: Any = None) -> dict[str, Any]:
    if items and all(isinstance(item, datetime.date) and item == item for item in items):
        return {"values": [seconds_of(item) for item in items], "dated": True}
    if not all(type(item) is float and math.isfinite(item) for item in items):
        items = [scalar(item) for item in items]
        for position, item in enumerate(items):
            if isinstance(item, dict):
                return {"problem": f"has at position {position} an item that {item['problem']}"}
    entry: dict[str, Any] = {"values": items}
    if index is not None and "values" in (along := array(index.tolist())):
        entry.update(at=along["values"], is_at_dated="dated" in along)
    return entry
