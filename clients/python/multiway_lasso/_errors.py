class _Coded(Exception):
    """A message with a stable `code`. The default lets pickle, and so multiprocessing, rebuild it."""

    def __init__(self, message: str, code: str | None = None) -> None:
        super().__init__(message)
        self.code = code


class MultiwayLassoError(_Coded):
    """Every error that the package raises on purpose."""


class UsageError(MultiwayLassoError, ValueError):
    """The call is wrong whatever the data: an unknown option or column, or terms that do not parse."""


class DataError(MultiwayLassoError, ValueError):
    """The data cannot answer the question as asked."""


class LimitError(MultiwayLassoError):
    """The job is past a stated limit, or past what this machine allows."""


class NodeError(MultiwayLassoError):
    """Node is missing or too old, or it ended without an answer."""


class MultiwayLassoWarning(_Coded, UserWarning):
    """Something to know before trusting a result."""
