"""Finds the optsynth command and runs it."""

import os
import shutil
import subprocess
import sys
import tempfile
import warnings
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np

_BAD_INPUT = 2
_MESSAGE_START = "optsynth: "
#: These options repeat their flag for each item. Any other list is joined by commas.
_REPEATED = {"labels", "test", "test_labels", "derive", "rename", "result"}
_HOW_TO_INSTALL = (
    "Install Node 20.19 or later. Then, in a checkout of Optsynth, run: "
    "npm install && npm pack && npm install --global ./optsynth-*.tgz\n"
    "If the command is not on the PATH, set OPTSYNTH to it, or to bin/optsynth.js in the checkout."
)


def _find_command() -> list[str]:
    named = os.path.expanduser(os.environ.get("OPTSYNTH") or "optsynth")
    node = shutil.which("node")
    if named.endswith(".js") and os.path.isfile(named) and node:
        return [node, named]
    found = shutil.which(named)
    if found is None:
        raise FileNotFoundError(f'The command "{named}" cannot be run. {_HOW_TO_INSTALL}')
    return [found]


def _texts_of(name: str, value: Any) -> list[str]:
    """The value of each flag that an option becomes."""
    if isinstance(value, bool | np.bool_):
        return [str(value).lower()]
    if isinstance(value, str) or not isinstance(value, Iterable):
        return [str(value)]
    items = [f"{old}={new}" for old, new in value.items()] if isinstance(value, Mapping) else [str(x) for x in value]
    return items if name in _REPEATED else [",".join(items) or "none"]


def _flags_of(options: Mapping[str, Any]) -> list[str]:
    given = {name: value for name, value in options.items() if value is not None}
    return [f"--{name.replace('_', '-')}={text}" for name, value in given.items() for text in _texts_of(name, value)]


def _as_argument(path: str | os.PathLike[str]) -> str:
    """A file whose name begins with a dash must not be taken for a flag."""
    text = os.fspath(path)
    return os.path.join(os.curdir, text) if text.startswith("-") else text


def _follow(process: "subprocess.Popen[str]", lines: list[str], verbose: bool) -> None:
    """Collects the command's messages until it ends. A notebook shows only what goes through sys.stderr."""
    assert process.stderr is not None
    for line in process.stderr:
        lines.append(line)
        if verbose:
            print(line, end="", file=sys.stderr, flush=True)
    process.wait()


def run(command: str, files: Sequence[str | os.PathLike[str]], options: Mapping[str, Any], verbose: bool) -> str:
    """Runs one command, and returns what it prints. An interrupt ends a fit with the best program so far."""
    arguments = [*_find_command(), command, *map(_as_argument, files), *_flags_of(options)]
    messages: list[str] = []
    interrupted = False
    with (
        tempfile.TemporaryFile() as output,
        subprocess.Popen(
            arguments, stdin=subprocess.DEVNULL, stdout=output, stderr=subprocess.PIPE, encoding="utf-8"
        ) as process,
    ):
        try:
            _follow(process, messages, verbose)
        except KeyboardInterrupt:
            interrupted = True
            # A terminal's Ctrl-C has reached the command too, and a second one would end it without a result.
            process.terminate()
            _follow(process, messages, verbose)
        finally:
            process.kill()
        output.seek(0)
        printed = output.read().decode("utf-8")

    if interrupted:
        if command != "fit" or not printed:
            raise KeyboardInterrupt
        warnings.warn("The search was interrupted. The best program so far is kept.", stacklevel=3)
    elif process.returncode == _BAD_INPUT:
        raise ValueError(f"\n{''.join(messages)}".rpartition(f"\n{_MESSAGE_START}")[2].strip())
    elif process.returncode != 0:
        raise RuntimeError(f"optsynth {command} ended with status {process.returncode}:\n{''.join(messages[-20:])}")
    return printed
