"""A column as a header and bytes, which bindings/client/frame.ts reads."""

from typing import Any

import numpy as np
import pandas as pd
from pandas.api import types

from ._node import json_line

Encoded = tuple[dict[str, object], bytes]

# Up to here, every whole number is exact as a double.
LARGEST_EXACT = 2**53 - 1
TICKS_PER_SECOND = {"s": 1, "ms": 10**3, "us": 10**6, "ns": 10**9}


def encode(column: "pd.Series[Any]") -> list[bytes]:
    header, body = _by_type(column)
    return [json_line({**header, "bytes": len(body)}), body]


def _by_type(column: "pd.Series[Any]") -> Encoded:
    if isinstance(column.dtype, pd.CategoricalDtype):
        levels = column.cat.categories
        # Dates and periods print as they do in the frame.
        return _codes(column.cat.codes, list(levels.astype(str)), categorical=True)
    # pandas does not pass over every kind of missing value when it infers a type.
    kind = types.infer_dtype(column.dropna() if column.dtype == object else column)
    if kind in ("floating", "boolean", "empty"):
        return _numbers(column)
    if kind in ("integer", "mixed-integer-float", "decimal"):
        is_exact = column.dropna().between(-LARGEST_EXACT, LARGEST_EXACT).all()
        return _numbers(column) if is_exact else _long_ids(column)
    if kind in ("datetime64", "datetime", "date"):
        return _times(column)
    if kind == "period":
        codes, periods = pd.factorize(column)
        return _codes(codes, [str(period) for period in periods], values=[period.ordinal for period in periods])
    if kind == "string" or (kind.startswith("mixed") and all(map(types.is_scalar, column))):
        codes, texts = pd.factorize(column if kind == "string" else column.map(str, na_action="ignore"))
        return _codes(codes, list(texts))
    return {"type": "unsupported"}, b""


def _numbers(column: "pd.Series[Any]") -> Encoded:
    present = column.notna().to_numpy()
    numbers = np.full(len(column), np.nan, dtype="<f8")
    numbers[present] = column[present].to_numpy(dtype="float64")
    return {"type": "float64"}, numbers.tobytes()


def _long_ids(column: "pd.Series[Any]") -> Encoded:
    """Their digits keep apart the ids that share a double."""
    codes, ids = pd.factorize(column)
    return _codes(codes, [str(number) for number in ids], numeric=True)


def _times(column: "pd.Series[Any]") -> Encoded:
    times = pd.to_datetime(column, utc=True).dt.tz_localize(None).to_numpy()
    unit, _ = np.datetime_data(times.dtype)
    return {"type": "times", "perSecond": TICKS_PER_SECOND[unit]}, times.view("int64").astype("<i8").tobytes()


def _codes(codes: Any, levels: list[Any], **more: object) -> Encoded:
    return {"type": "codes", "levels": levels, **more}, np.asarray(codes, dtype="<i4").tobytes()
