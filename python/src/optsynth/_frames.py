"""Turns the shapes in which Python holds trajectories into one table with a row for each frame."""

import unicodedata
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from pandas.api.types import is_numeric_dtype
from scipy.sparse import issparse
from sklearn.utils import check_array, column_or_1d

from ._classes import is_plain_word

_AXES = ["trajectory", "frame", "feature"]


@dataclass(frozen=True)
class Frames:
    columns: pd.DataFrame
    #: For each row, the number of its trajectory.
    trajectories: NDArray[np.intp]
    #: Whether the columns came with names.
    is_named: bool
    #: The length of each series, if the data came as whole series.
    lengths: list[int] | None = None

    def each_alone(self, is_kept: NDArray[np.bool_] | None = None) -> "Frames":
        columns = self.columns if is_kept is None else self.columns[is_kept].reset_index(drop=True)
        return replace(self, columns=columns, trajectories=np.arange(len(columns)))

    def rows_of_trajectories(self) -> list[NDArray[np.intp]]:
        in_order = np.argsort(self.trajectories, kind="stable")
        return np.split(in_order, np.cumsum(np.bincount(self.trajectories))[:-1])


def _table_of(values: Any) -> tuple[pd.DataFrame, bool]:
    """The table, and whether it has names. As in scikit-learn, they count only if all of them are texts."""
    if not isinstance(values, pd.DataFrame) or values.empty:
        values = pd.DataFrame(check_array(values, dtype=float, ensure_all_finite=False))
    table = values.reset_index(drop=True)
    if all(isinstance(name, str) for name in table.columns):
        return table, True
    return table.set_axis([f"f{k}" for k in range(table.shape[1])], axis=1), False


def is_categorical(column: pd.Series) -> bool:
    if isinstance(column.dtype, pd.CategoricalDtype):
        return True
    if column.dtype.kind in "mMc":
        raise ValueError(f'The column "{column.name}" of X holds {column.dtype}. Drop it, or name it as time.')
    return not is_numeric_dtype(column) and bool((pd.to_numeric(column, errors="coerce").isna() & column.notna()).any())


def cells_of(column: pd.Series, categorical: bool) -> pd.Series:
    """A column as the command gets it. A category that is no plain word would be read as a number, or as missing."""
    if not categorical:
        return (
            column.astype(object).where(column.notna(), np.nan).astype(float)
            if column.hasnans
            else column.astype(float)
        )

    def cell_of(category: Any) -> str:
        text = str(int(category)) if isinstance(category, float) and category.is_integer() else str(category)
        return (
            text if is_plain_word(text) else f"category {' '.join(unicodedata.normalize('NFC', text).split())}".strip()
        )

    return column.astype(object).map(cell_of, na_action="ignore")


def _holds_series(X: Any) -> bool:
    if isinstance(X, list | tuple) or (isinstance(X, np.ndarray) and X.dtype == object and X.ndim == 1):
        # A list of lists that are equally long is a table, as it is for NumPy.
        is_ragged = len({np.shape(item) for item in X}) > 1
        return is_ragged or any(isinstance(item, np.ndarray | pd.Series) or np.ndim(item) > 1 for item in X)
    return not isinstance(X, pd.DataFrame) and not issparse(X) and np.asarray(X).ndim == 3


def _axes_in(axes: Any) -> list[str]:
    names = [name.strip() for name in axes.split(",")] if isinstance(axes, str) else list(axes)
    if "frame" not in names or len(names) < 2 or len(set(names) & set(_AXES)) != len(names):
        raise ValueError(
            f"axes takes two or three of trajectory, frame and feature, with frame among them, not {axes!r}."
        )
    return names


def _in_usual_order(X: Any, axes: list[str]) -> Any:
    """The series, each as frames × features. Without an axis of trajectories, it is one table."""
    if axes[0] == "trajectory" and isinstance(X, list | tuple | np.ndarray) and _holds_series(X):
        if any(np.ndim(one) != len(axes) - 1 for one in X):
            raise ValueError(f"axes names {len(axes)} axes, and X has {1 + np.ndim(X[0])}.")
        return [np.transpose(one) if axes[1] == "feature" else one for one in X]
    if "trajectory" not in axes and isinstance(X, pd.DataFrame):
        return X if axes[0] == "frame" else X.T
    array = np.asarray(X)
    if array.ndim != len(axes):
        raise ValueError(f"axes names {len(axes)} axes, and X has {array.ndim}.")
    turned = array.transpose([axes.index(name) for name in _AXES if name in axes])
    return list(turned) if "trajectory" in axes else turned


def check_order_of_axes(X: Any) -> None:
    """Refuses series that look like features × frames, unless axes says which they are."""
    if not _holds_series(X) or any(isinstance(one, pd.DataFrame) or np.ndim(one) != 2 for one in X):
        return
    shapes = np.array([np.shape(one) for one in X]).reshape(-1, 2)
    if len(shapes) > 0 and shapes[:, 1].max() > shapes[:, 0].max():
        raise ValueError(
            f"The first series of X has the shape {tuple(shapes[0].tolist())}, with more features than frames. Give "
            'axes="trajectory,feature,frame" if it is channels × time, as in aeon and sktime, or else '
            'axes="trajectory,frame,feature".'
        )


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


def frames_of(X: Any, groups: Any, id_column: str | None, axes: Any) -> Frames:
    if axes is not None:
        X = _in_usual_order(X, _axes_in(axes))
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
        raise ValueError("RuleClassifier requires y to be passed, but the target y is None.")
    if not hasattr(y, "__len__"):
        y = np.asarray(y)
    lengths = frames.lengths
    expected = len(frames.columns) if lengths is None else len(lengths)
    if len(y) != expected:
        raise ValueError(f"y has {len(y)} labels, but X has {expected} {'rows' if lengths is None else 'series'}.")
    if getattr(y, "shape", ())[1:] == (1,):
        y = column_or_1d(y, warn=True) if lengths is None else np.ravel(y)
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
