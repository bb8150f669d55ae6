"""Finds Node, and talks to the command. The other end is bindings/cli/client.ts."""

import contextlib
import functools
import json
import os
import re
import shutil
import subprocess
import tempfile
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import IO, Any, cast

from ._errors import DataError, LimitError, MultiwayLassoError, NodeError, UsageError

OLDEST_NODE = 20
REMEDY = (
    f"Install Node {OLDEST_NODE} or later, from nodejs.org or with `conda install -c conda-forge nodejs`, "
    "or set MULTIWAY_LASSO_NODE to its path."
)
ERRORS = {kind.__name__: kind for kind in (UsageError, DataError, LimitError)}


def command() -> list[str]:
    wanted = os.environ.get("MULTIWAY_LASSO_NODE") or "node"
    node = shutil.which(wanted)
    if node is None:
        raise NodeError(f'multiway_lasso runs on Node, and "{wanted}" was not found. {REMEDY}', "no-node")
    _require_version(node)
    return [node, str(Path(__file__).parent / "command" / "cli.js")]


@functools.cache
def _require_version(node: str) -> None:
    printed = subprocess.run([node, "--version"], capture_output=True, text=True, check=False).stdout.strip()
    major = re.match(r"v(\d+)\.", printed)
    if major is None or int(major[1]) < OLDEST_NODE:
        raise NodeError(f'{node} gives its version as "{printed}". {REMEDY}', "old-node")


def json_line(message: Mapping[str, object]) -> bytes:
    try:
        return json.dumps(message, default=_plain, allow_nan=False).encode() + b"\n"
    except (TypeError, ValueError) as error:
        raise UsageError(f"An option must be text, a finite number, or a list of such: {error}", "bad-option") from None


def _plain(value: object) -> object:
    """NumPy's numbers and arrays, and pandas' indices and series."""
    if hasattr(value, "tolist"):
        return value.tolist()
    raise TypeError(f"it is a {type(value).__name__}.")


def ask(request: Mapping[str, object], encode: Callable[[int], Iterable[bytes]]) -> dict[str, Any]:
    """Sends the request and the columns that the command then asks for, by position. Returns its answer."""
    first = json_line(request)
    # Standard error goes to a file, since a pipe that nobody reads could fill and block.
    with tempfile.TemporaryFile() as log:
        node = subprocess.Popen([*command(), "client"], stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=log)
        stdin, stdout = cast(IO[bytes], node.stdin), cast(IO[bytes], node.stdout)

        def exchange(parts: Iterable[bytes]) -> Any:
            # If the command has stopped reading, its reply or its log says why.
            with contextlib.suppress(OSError):
                stdin.writelines(parts)
                stdin.flush()
            line = stdout.readline()
            if not line.endswith(b"\n"):
                raise _ended(node.wait(), log)
            reply = json.loads(line)
            if error := reply.get("error"):
                raise ERRORS.get(error["name"], MultiwayLassoError)(error["message"], error.get("code"))
            return reply["value"]

        try:
            wanted = exchange([first])
            return cast(dict[str, Any], exchange(part for position in wanted for part in encode(position)))
        finally:
            # After an interrupt, the fit must not run on.
            node.terminate()
            node.wait()
            stdout.close()
            with contextlib.suppress(OSError):
                stdin.close()


def _ended(status: int, log: IO[bytes]) -> NodeError:
    log.seek(0)
    printed = log.read().decode(errors="replace").strip()[:2000] or "It may have been stopped for lack of memory."
    return NodeError(f"Node ended with status {status} and no answer. {printed}", "node-failed")
