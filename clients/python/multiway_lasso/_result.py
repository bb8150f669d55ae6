"""What the command computed, under the names of statsmodels. Nothing here computes a figure."""

import html
import json
import math
from dataclasses import dataclass
from typing import Any

import pandas as pd

from ._errors import UsageError


@dataclass(frozen=True, repr=False)
class Summary:
    """The text that the command prints, with the warnings."""

    text: str

    def __repr__(self) -> str:
        return self.text

    def _repr_html_(self) -> str:
        return f"<pre>{html.escape(self.text)}</pre>"


class Result:
    """The effects of the treatments. The selected controls have no valid standard errors.

    Attributes:
        result: The whole result, with the fields of the command's JSON.
        json: The same as text, which the command `report` reads.
        nobs: The number of rows used.
    """

    def __init__(self, answer: dict[str, Any], index: "pd.Index[Any]") -> None:
        self._index = index
        self._answer = answer
        self.json: str = answer["json"]
        self.result: dict[str, Any] = json.loads(self.json)
        self.nobs: int = self.result["n"]

    @property
    def params(self) -> "pd.Series[float]":
        return self._column("estimate")

    @property
    def bse(self) -> "pd.Series[float]":
        return self._column("std.error")

    @property
    def tvalues(self) -> "pd.Series[float]":
        return self._column("statistic")

    @property
    def pvalues(self) -> "pd.Series[float]":
        return self._column("p.value")

    @property
    def fittedvalues(self) -> "pd.Series[float] | pd.DataFrame":
        """With `save=True`: on the index of the data, with NaN for a dropped row. Several outcomes give a frame."""
        return self._by_row("fitted")

    @property
    def resid(self) -> "pd.Series[float] | pd.DataFrame":
        """As `fittedvalues`."""
        return self._by_row("residuals")

    def conf_int(self, alpha: float | None = None) -> pd.DataFrame:
        """The lower and upper bounds, in columns 0 and 1. `alpha` must be one less the level of the fit."""
        level = self.result["settings"]["level"]
        if alpha is not None and not math.isclose(1 - alpha, level):
            message = f"The fit has intervals at level {level}. For others, fit it with level={1 - alpha:g}."
            raise UsageError(message, "other-level")
        return pd.DataFrame({0: self._column("conf.low"), 1: self._column("conf.high")})

    def cov_params(self) -> pd.DataFrame:
        """With several outcomes, it has NaN between the effects on different outcomes."""
        terms = self._answer["terms"]
        return pd.DataFrame(self._answer["covariance"], index=terms, columns=terms, dtype=float)

    def tidy(self) -> pd.DataFrame:
        """One row for each effect, under the column names of R's broom."""
        return pd.DataFrame(self._answer["tidy"])

    def summary(self) -> Summary:
        return Summary("\n".join([self._answer["text"], *self._warnings()]))

    def __repr__(self) -> str:
        return repr(self.summary())

    def _repr_html_(self) -> str:
        return "".join([self._answer["html"], *(f"<p>{html.escape(warning)}</p>" for warning in self._warnings())])

    def _column(self, name: str) -> "pd.Series[float]":
        return pd.Series(self._answer["tidy"][name], index=self._answer["terms"], name=name, dtype=float)

    def _by_row(self, name: str) -> "pd.Series[float] | pd.DataFrame":
        if name not in self._answer:
            raise UsageError("Fitted values and residuals are kept only by a fit with save=True.", "not-saved")
        outcomes = pd.DataFrame(self._answer[name], index=self._index, dtype=float)
        return outcomes if outcomes.shape[1] > 1 else outcomes.iloc[:, 0]

    def _warnings(self) -> list[str]:
        return [f"Warning: {warning['message']}" for warning in self.result["warnings"]]
