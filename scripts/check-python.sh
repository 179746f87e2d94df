#!/usr/bin/env bash
# Lints, type-checks and tests the Python package. Then it builds a wheel, installs that in a new environment, and runs the
# manual's examples there. Set PYTHON to one that has ruff, mypy, pytest, setuptools and the package's dependencies.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
python=${PYTHON:-python3}
cd "$root/python"
"$python" -m ruff check --config pyproject.toml . ../bench
"$python" -m ruff format --config pyproject.toml --check . ../bench
"$python" -m mypy
"$python" -m mypy ../bench/forest.py
"$python" -m pytest -q

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
cp -r "$root/python" source
cp -r "$root/examples" examples
"$python" -m pip wheel --quiet --no-index --no-deps --no-build-isolation --wheel-dir wheels ./source
# The dependencies are borrowed, so that this needs no network.
"$python" -m venv environment
site_of='import sysconfig; print(sysconfig.get_path("purelib"))'
"$python" -c "$site_of" >"$(environment/bin/python -c "$site_of")/borrowed.pth"
environment/bin/python -m pip install --quiet --no-index wheels/optsynth-*.whl
awk '/^```/ { inside = ($0 == "```python"); next } inside' "$root/docs/library.md" >manual.py
OPTSYNTH=$root/bin/optsynth.js environment/bin/python manual.py
