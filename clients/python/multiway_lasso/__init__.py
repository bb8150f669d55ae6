"""Post-double-selection lasso with multi-way cluster-robust inference."""

from ._errors import DataError, LimitError, MultiwayLassoError, MultiwayLassoWarning, NodeError, UsageError
from ._fit import fit
from ._result import Result, Summary

__all__ = [
    "DataError",
    "LimitError",
    "MultiwayLassoError",
    "MultiwayLassoWarning",
    "NodeError",
    "Result",
    "Summary",
    "UsageError",
    "fit",
]
