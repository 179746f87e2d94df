"""Turns the shapes in which Python holds trajectories into one table with a row for each frame."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray


@dataclass(frozen=True)
class Frames:
    columns: pd.DataFrame
    #: For each row, the number of its trajectory.
    trajectories: NDArray[np.intp]
    #: Whether the columns came with names.
    is_named: bool
    #: The length of each series, if the data came as whole series.
    lengths: list[int] | None = None


def _table_of(values: Any) -> tuple[pd.DataFrame, bool]:
    """The table, and whether it has names. As in scikit-learn, they count only if all of them are texts."""
    if isinstance(values, pd.DataFrame) and all(isinstance(name, str) for name in values.columns):
        return values.reset_index(drop=True), True
    array = np.asarray(values, dtype=float)
    if array.ndim != 2:
        raise ValueError(f"X has the shape {array.shape}. Give frames × features, or series × frames × features.")
    return pd.DataFrame(array, columns=[f"f{k}" for k in range(array.shape[1])]), False


def _holds_series(X: Any) -> bool:
    if isinstance(X, list | tuple) or (isinstance(X, np.ndarray) and X.dtype == object and X.ndim == 1):
        # A list of lists that are equally long is a table, as it is for NumPy.
        is_ragged = len({np.shape(item) for item in X}) > 1
        return is_ragged or any(isinstance(item, np.ndarray | pd.Series) or np.ndim(item) > 1 for item in X)
    return bool(np.ndim(X) == 3)


def _without_padding(series: pd.DataFrame) -> pd.DataFrame:
    """Series of unequal length are often stored with NaN in every feature after their end."""
    filled = np.flatnonzero(series.notna().any(axis=1))
    if len(filled) == 0:
        raise ValueError("A series in X has no value.")
    return series.iloc[: filled[-1] + 1]


def _frames_of_series(X: Any) -> Frames:
    tables = [_table_of(np.reshape(np.asarray(one), (-1, 1)) if np.ndim(one) == 1 else one) for one in X]
    if len({frozenset(table.columns) for table, _ in tables}) != 1:
        raise ValueError("X must hold at least one series, and all must have the same features.")
    series = [_without_padding(table) for table, _ in tables]
    lengths = [len(one) for one in series]
    trajectories = np.repeat(np.arange(len(series)), lengths)
    return Frames(pd.concat(series, ignore_index=True), trajectories, tables[0][1], lengths)


def frames_of(X: Any, groups: Any, id_column: str | None) -> Frames:
    if _holds_series(X):
        if groups is not None or id_column is not None:
            raise ValueError("Each series in X is one trajectory, so give neither groups nor id.")
        return _frames_of_series(X)
    columns, is_named = _table_of(X)
    if id_column is not None:
        if id_column not in columns:
            raise ValueError(f'X has no column "{id_column}" (id). Its columns are {list(columns.columns)}.')
        if groups is not None:
            raise ValueError("Give groups or id, not both.")
        groups = columns[id_column]
        columns = columns.drop(columns=id_column)
    if groups is None:
        return Frames(columns, np.zeros(len(columns), dtype=np.intp), is_named)
    trajectories, _ = pd.factorize(np.asarray(groups))
    if len(trajectories) != len(columns) or (trajectories < 0).any():
        raise ValueError(f"Each of the {len(columns)} rows of X needs the name of its trajectory.")
    return Frames(columns, trajectories, is_named)


def labels_of(y: Any, frames: Frames) -> tuple[pd.Series, bool]:
    """A label for each frame, and whether y had just one for each series."""
    if y is None:
        raise ValueError("y is missing.")
    lengths = frames.lengths
    expected = len(frames.columns) if lengths is None else len(lengths)
    if len(y) != expected:
        raise ValueError(f"y has {len(y)} labels, but X has {expected} {'rows' if lengths is None else 'series'}.")
    if getattr(y, "shape", ())[1:] == (1,):
        y = np.ravel(y)
    has_rows = np.ndim(next(iter(y), 0)) > 0 or isinstance(y, pd.DataFrame)
    if lengths is None and has_rows:
        raise ValueError("y must have one label for each row of X.")
    if lengths is None:
        return pd.Series(y).reset_index(drop=True), False
    if not has_rows:
        return pd.Series(y).repeat(lengths).reset_index(drop=True), True
    rows = y.to_numpy() if isinstance(y, pd.DataFrame) else y
    if any(len(row) < length for row, length in zip(rows, lengths, strict=True)):
        raise ValueError("y must have one label for each series, or one for each of its frames.")
    return pd.Series(np.concatenate([row[:length] for row, length in zip(rows, lengths, strict=True)])), False
