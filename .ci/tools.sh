# shellcheck shell=bash
# The programs that the checks need besides Node. Browsers and LaTeX come from Debian. The rest go into build/tools,
# from conda-forge and npm. To use a program of your own, name it in RSCRIPT, PYTHON, DENO, BUN or CURRENT_NODE.

TOOLS="$PWD/build/tools"

from_debian() {
  local missing=()
  command -v chromium >/dev/null || missing+=(chromium)
  command -v firefox-esr >/dev/null || missing+=(firefox-esr)
  { command -v pdflatex && kpsewhich booktabs.sty; } >/dev/null || missing+=(texlive-latex-base texlive-latex-recommended)
  kpsewhich lmodern.sty >/dev/null 2>&1 || missing+=(lmodern)
  command -v pdftotext >/dev/null || missing+=(poppler-utils)
  [ ${#missing[@]} -gt 0 ] || return 0
  apt-get update -q
  DEBIAN_FRONTEND=noninteractive apt-get install -qy --no-install-recommends "${missing[@]}"
}

# from_conda_forge VARIABLE PROGRAM PACKAGE...
# Each gets a folder of its own that stays off the PATH, so that `node` is still the machine's.
from_conda_forge() {
  local variable=$1 program=$2 folder="$TOOLS/$2"
  shift 2
  [ -z "${!variable:-}" ] || return 0
  if [ "$(cat "$folder/packages.txt" 2>/dev/null)" != "$*" ]; then
    if ! command -v micromamba >/dev/null; then
      echo "Install micromamba, or set $variable to the path of a $program. The checks use: $*" >&2
      return 1
    fi
    rm -rf "$folder"
    micromamba create -qy -p "$folder" --override-channels -c conda-forge "$@"
    echo "$*" >"$folder/packages.txt"
  fi
  export "$variable=$folder/bin/$program"
}

# The makers' own build. conda-forge's, 1.3.11, crashes in the second worker that runs WebAssembly.
bun_from_npm() {
  [ -z "${BUN:-}" ] || return 0
  local package
  package="@oven/bun-linux-$(uname -m | sed s/x86_64/x64/)"
  export BUN="$TOOLS/bun/node_modules/$package/bin/bun"
  [ -x "$BUN" ] || npm install --prefix "$TOOLS/bun" --ignore-scripts --no-audit --no-fund "$package"
}

install_tools() {
  from_debian &
  local debian=$!
  from_conda_forge RSCRIPT Rscript r-v8 r-generics r-jsonlite r-lintr r-haven r-fixest r-modelsummary
  from_conda_forge PYTHON python python pip pandas pandas-stubs mypy ruff
  from_conda_forge DENO deno deno
  bun_from_npm
  from_conda_forge CURRENT_NODE node nodejs
  wait "$debian"
}
