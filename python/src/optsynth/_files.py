"""The commands as functions. They take files as the commands do, and options in snake_case.

A result is the dictionary that fit returns, or the path of its file. With program and language, give None for it.
apply, bouts, summary and plot also take a list of results.
"""

import io
import json
import os
import tempfile
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import pandas as pd

from ._command import run

File = str | os.PathLike[str]
Stored = Mapping[str, Any] | File
Result = Stored | list[Stored] | None

_TIMES = ["trajectory", "start", "stop"]
_BOUT_COLUMNS = ["trajectory", "animal", "behavior", "start", "stop", "duration"]


def run_with_result(
    command: str, result: Result, data: Sequence[File], options: Mapping[str, Any], verbose: bool
) -> str:
    results = result if isinstance(result, list) else [] if result is None else [result]
    with tempfile.TemporaryDirectory() as folder:
        files: list[File] = []
        for k, each in enumerate(results):
            files.append(Path(folder, f"result-{k + 1}.json") if isinstance(each, Mapping) else each)
            if isinstance(each, Mapping):
                Path(files[k]).write_text(json.dumps(each), encoding="utf-8")
        return run(command, [*files[:1], *data], {**options, "result": files[1:]}, verbose)


def _json_of(command: str, result: Result, data: Sequence[File], options: Mapping[str, Any], verbose: bool) -> Any:
    """With out, the command writes to that file and prints nothing."""
    if options.get("out") is not None:
        raise ValueError(f"{command} returns a DataFrame and takes no out. Save it with to_csv.")
    return json.loads(run_with_result(command, result, data, {**options, "json": True}, verbose))


def _table_in(csv: str) -> pd.DataFrame:
    """Reads a table of the command's. Its first column names the trajectories, and may look like numbers."""
    table = pd.read_csv(io.StringIO(csv), converters={0: str}, float_precision="round_trip")
    # The command puts an apostrophe before a name that a spreadsheet would run.
    names = table.columns[0]
    table[names] = [name[1:] if name[:2] in ("'=", "'+", "'-", "'@") else name for name in table[names]]
    return table


def fit(*data: File, verbose: bool = True, **options: Any) -> dict[str, Any]:
    """Searches for the best program, and returns the result with the fields of its file."""
    result: dict[str, Any] = json.loads(run("fit", data, {**options, "json": True}, verbose))
    return result


def features(*data: File, verbose: bool = True, **options: Any) -> pd.DataFrame:
    """The table that a search sees."""
    return _table_in(run("features", data, options, verbose))


def apply(result: Result, *data: File, verbose: bool = True, **options: Any) -> pd.DataFrame:
    """A prediction for each frame or each trajectory. It is NaN where a frame is unknown."""
    table = pd.DataFrame(_json_of("apply", result, data, options, verbose))
    if "frame" in table:
        numbers = pd.to_numeric(table["frame"], errors="coerce")
        table["frame"] = numbers if numbers.notna().all() else table["frame"]
    return table


def bouts(result: Result, *data: File, verbose: bool = True, **options: Any) -> pd.DataFrame:
    """The start, stop and duration of each run of frames that are predicted true, or to be of one class."""
    rows = _json_of("apply", result, data, {**options, "bouts": True}, verbose)
    columns = [name for name in _BOUT_COLUMNS if name not in ("animal", "behavior") or (rows and name in rows[0])]
    return pd.DataFrame(rows, columns=columns)


def summary(result: Result, *data: File, verbose: bool = True, **options: Any) -> pd.DataFrame:
    """The bouts, duration and latency of each recording, or of each of its time bins."""
    return pd.DataFrame(_json_of("summary", result, data, options, verbose)).astype({"latency": float})


def score(result: Result, *data: File, verbose: bool = True, **options: Any) -> pd.DataFrame:
    """The score and the counts: of all the data in the first row, and then of each recording if there are several."""
    found = _json_of("score", result, data, options, verbose)
    scores = [{**found, "recording": "all"}, *found.get("byRecording", [])]
    return pd.DataFrame([{"recording": row["recording"], "score": row["score"], **row["counts"]} for row in scores])


def errors(result: Result, *data: File, verbose: bool = True, **options: Any) -> pd.DataFrame:
    """The false and the missed bouts, longest first."""
    with tempfile.TemporaryDirectory() as folder:
        table = Path(folder, "errors.csv")
        run_with_result("score", result, data, {**options, "errors": table}, verbose)
        return _table_in(table.read_text(encoding="utf-8"))


def suggest(result: Result, *data: File, verbose: bool = True, **options: Any) -> pd.DataFrame:
    """The unlabelled stretches whose labels would teach most, the most useful first."""
    return pd.DataFrame(_json_of("suggest", result, data, options, verbose), columns=_TIMES)


class Svg(str):
    """The text of a figure, which a notebook shows as a picture."""

    def _repr_svg_(self) -> str:
        return str(self)


def plot(result: Result, *data: File, out: File | None = None, verbose: bool = True, **options: Any) -> Svg:
    """One figure. With out, it is also written to that file."""
    printed = run_with_result("plot", result, data, {**options, "out": out}, verbose)
    return Svg(printed if out is None else Path(out).read_text(encoding="utf-8"))


def methods(result: Stored, **options: Any) -> str:
    """A paragraph for a paper, and its reference."""
    return run_with_result("methods", result, [], options, False)
