"""`python -m multiway_lasso` runs the command that the package carries."""

import subprocess
import sys

from ._errors import NodeError
from ._node import command

try:
    sys.exit(subprocess.call([*command(), *sys.argv[1:]]))
except NodeError as error:
    sys.exit(f"error: {error}")
