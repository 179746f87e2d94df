"""How the classes of y are written for the command, and read back from it."""

import re
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

#: A name that the command reads just as it is written, and so not as a missing value or another form of a number.
_PLAIN_NAME = re.compile(r"0|-?[1-9]\d{0,14}|(?!(?i:na|nan|null|none)$)[^\W\d]([\w -]*\w)?")


@dataclass(frozen=True)
class Classes:
    #: The values of y, sorted.
    values: NDArray[Any]
    #: For each, its label in the table that the command reads.
    cells: list[str]

    @property
    def options(self) -> dict[str, str]:
        return {"classes": "all"} if len(self.values) > 2 else {}

    def cells_of(self, labels: pd.Series) -> pd.Series:
        """A label that is missing stays so."""
        unknown = set(labels.dropna().tolist()) - set(self.values.tolist())
        if unknown:
            raise ValueError(f"y has the class {unknown.pop()!r}, which the training data lacked.")
        return labels.astype(object).map(dict(zip(self.values.tolist(), self.cells, strict=True)).get)

    def values_of(self, predictions: list[Any]) -> NDArray[Any]:
        """A frame whose prediction is unknown gets the class that is not looked for, or of several the first."""
        places = {cell: k for k, cell in enumerate(self.cells)}
        if len(self.values) == 2:
            places["None"] = places["0"]
        return self.values[[places.get(str(prediction), 0) for prediction in predictions]]


def _name_of(value: Any) -> str:
    return str(int(value)) if isinstance(value, float) and value.is_integer() else str(value)


def classes_of(labels: pd.Series, positive: Any) -> Classes:
    values = np.unique(labels.dropna().tolist())
    if len(values) < 2:
        raise ValueError(f"y must have at least two classes, and has {len(values)}.")
    if len(values) > 2:
        if positive is not None:
            raise ValueError(f"positive needs two classes, and y has {len(values)}. Give y == {positive!r} as y.")
        names = [_name_of(value) for value in values.tolist()]
        is_plain = all(_PLAIN_NAME.fullmatch(name) and name.isascii() for name in names)
        return Classes(values, names if is_plain else [f"class_{k}" for k in range(len(values))])
    wanted = values[1] if positive is None else positive
    if wanted not in values.tolist():
        raise ValueError(f"positive is {wanted!r}, but the classes are {values.tolist()}.")
    return Classes(values, [str(int(value == wanted)) for value in values.tolist()])
