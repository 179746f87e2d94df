"""Whether rows follow each other in time, and what comes of that."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ._frames import Frames

#: A step this many times as long as the usual one may be a pause, which the command must judge.
_LONGEST_STEP = 1.5


def are_in_time(options: Mapping[str, Any]) -> bool:
    """Whether any option says that the rows are frames in order."""
    windows = options["windows"]
    has_windows = windows is not None and len(windows) > 0 and str(windows) != "none"
    is_timed = options["time"] is not None or options["fps"] is not None
    return has_windows or is_timed or bool(options["causal"]) or str(options["smooth"]) not in ("None", "1")


def as_unrelated(
    frames: Frames, labels: pd.Series, given: Mapping[str, Any], features: Sequence[str]
) -> tuple[Frames, pd.Series, dict[str, Any]]:
    """The rows and options of a fit in which no window, running value or filled gap reaches from row to row."""
    options = {**given, "max_fill": 0}
    if options["language"] is None and options["sketch"] is None and not options["auto"]:
        options["language"] = "rules"
    is_plain = all(options[name] is None for name in ("sketch", "parts", "derive"))
    if not is_plain or options["language"] not in (None, "rules", "scorecard"):
        is_known = frames.columns[features].notna().all(axis=1).to_numpy()
        return frames.each_alone(is_known), labels[is_known].reset_index(drop=True), options
    if options["auto"]:
        options["windows"] = "none"
    if options["language"] == "scorecard":
        options["smooth"] = 1
    if not options["auto"] and options["folds"] is None:
        return frames, labels, options
    # Folds are blocks of rows, so the classes are spread evenly along them.
    by_class = labels.groupby(labels, dropna=False)
    order = np.argsort(((by_class.cumcount() + 0.5) / by_class.transform("size")).to_numpy(), kind="stable")
    columns = frames.columns.iloc[order].reset_index(drop=True)
    return replace(frames, columns=columns), labels.iloc[order].reset_index(drop=True), options


def times_of(
    table: pd.DataFrame, trajectories: Sequence[NDArray[np.intp]], options: Mapping[str, Any]
) -> NDArray[np.float64] | None:
    """The times as exported code reads them. None unless they are plain numbers that rise steadily."""
    fps, time = options["fps"], options["time"]
    if time is None:
        frames = np.zeros(len(table))
        for rows in trajectories:
            frames[rows] = np.arange(len(rows))
        return frames / (fps or 1)
    if time not in table or table[time].dtype.kind not in "iuf":
        return None
    times: NDArray[np.float64] = table[time].to_numpy(dtype=float)
    steps = np.concatenate([np.diff(times[rows]) for rows in trajectories])
    if len(steps) > 0 and not (steps.min() > 0 and steps.max() <= _LONGEST_STEP * steps.min()):
        return None
    if fps is None or options["time_unit"] is not None:
        return times
    return times / fps if (times % 1 == 0).all() else None
