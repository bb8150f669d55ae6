import warnings
from collections.abc import Sequence

import pandas as pd

from ._columns import encode
from ._errors import MultiwayLassoWarning, UsageError
from ._node import ask
from ._result import Result

Terms = str | Sequence[str]


def fit(
    data: pd.DataFrame,
    y: Terms,
    d: Terms,
    controls: Terms | None = None,
    cluster: Terms | None = None,
    **options: object,
) -> Result:
    """Estimate the effect of a treatment, with controls chosen by lasso.

    Args:
        data: Its columns are used, and not its index. Rows with a missing value in a used column are dropped.
        y: The outcome, as a column or a term such as `log(sales)`.
        d: One treatment or several.
        controls: The candidates, in R's notation. `.` is every column not used elsewhere.
        cluster: The columns of cluster ids.
        **options: Any other option of the model, or `threads`. `python -m multiway_lasso fit --help` lists them:
            `--cross-fit 2` is `cross_fit=2`, and `--no-standardize` is `standardize=False`.
    """
    if not isinstance(data, pd.DataFrame):
        raise UsageError(f"data must be a pandas DataFrame, not a {type(data).__name__}.", "bad-table")
    request = {
        "names": [str(name) for name in data.columns],
        "options": {"y": y, "d": d, "controls": controls, "cluster": cluster, **options},
    }
    result = Result(ask(request, lambda position: encode(data.iloc[:, position])), data.index)
    for warning in result.result["warnings"]:
        warnings.warn(MultiwayLassoWarning(warning["message"], warning["code"]), stacklevel=2)
    return result
