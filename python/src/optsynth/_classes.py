"""How the classes of y are written for the command, and read back from it."""

import re
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

_WHOLE_NUMBER = re.compile(r"0|-?[1-9]\d{0,14}")
_WORD = re.compile(r"[^\W\d]([\w -]*\w)?", re.ASCII)
_NO_NAME = re.compile(r"na|nan|null|none|inf|infinity", re.IGNORECASE)
_TRUTH = re.compile(r"true|false|yes|no", re.IGNORECASE)


def _is_plain_name(name: str) -> bool:
    """Whether the command reads it just as it is written, and so not as a missing value or another form of a number."""
    return (
        bool(_WHOLE_NUMBER.fullmatch(name) or _WORD.fullmatch(name)) and name.isascii() and not _NO_NAME.fullmatch(name)
    )


def is_plain_word(text: str) -> bool:
    """The same for the cell of a feature, where any number or truth value would be taken for one."""
    return _is_plain_name(text) and not _WHOLE_NUMBER.fullmatch(text) and not _TRUTH.fullmatch(text)


@dataclass(frozen=True)
class Classes:
    #: The values of y, sorted.
    values: NDArray[Any]
    #: For each, its label in the table that the command reads.
    cells: list[str]

    @property
    def options(self) -> dict[str, str]:
        return {"classes": "all"} if len(self.values) > 2 else {}

    def in_columns(self, table: pd.DataFrame, lacking: float) -> NDArray[np.float64]:
        """A column for each class. One that the program never gives, and a row that is unknown, is lacking."""
        return np.asarray(table.reindex(columns=self.cells).fillna(lacking), dtype=float)

    def cells_of(self, labels: pd.Series) -> pd.Series:
        """A label that is missing stays so."""
        unknown = set(labels.dropna().tolist()) - set(self.values.tolist())
        if unknown:
            raise ValueError(f"y has the class {unknown.pop()!r}, which the training data lacked.")
        return labels.astype(object).map(dict(zip(self.values.tolist(), self.cells, strict=True)).get)

    def values_of(self, predictions: NDArray[np.object_]) -> NDArray[Any]:
        """A frame whose prediction is unknown gets the class that is not looked for, or of several the first."""
        places = {cell: k for k, cell in enumerate(self.cells)}
        if len(self.values) == 2:
            places["None"] = places["0"]
        return self.values[[places.get(str(prediction), 0) for prediction in predictions]]


def _name_of(value: Any) -> str:
    return str(int(value)) if isinstance(value, float) and value.is_integer() else str(value)


def classes_of(labels: pd.Series, positive: Any) -> Classes:
    values = np.unique(labels.dropna().tolist())
    if values.dtype.kind == "f" and not all(value.is_integer() for value in values.tolist()):
        raise ValueError(
            "Unknown label type: y is continuous, and a classifier needs classes. Give y >= a cut, or y.astype(str)."
        )
    if len(values) < 2:
        raise ValueError(f"y must have at least two classes, and has {len(values)} class.")
    if len(values) > 2:
        if positive is not None:
            raise ValueError(f"positive needs two classes, and y has {len(values)}. Give y == {positive!r} as y.")
        names = [_name_of(value) for value in values.tolist()]
        is_plain = all(_is_plain_name(name) for name in names)
        return Classes(values, names if is_plain else [f"class_{k}" for k in range(len(values))])
    wanted = values[1] if positive is None else positive
    if wanted not in values.tolist():
        raise ValueError(f"positive is {wanted!r}, but the classes are {values.tolist()}.")
    return Classes(values, [str(int(value == wanted)) for value in values.tolist()])
