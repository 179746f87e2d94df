"""Runs a fitted program in this process, from the code that the command has exported."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray


@dataclass(frozen=True)
class Answers:
    """What a program says of each row."""

    #: 0 or 1, the name of a class, or None where it is unknown.
    predictions: NDArray[np.object_]
    #: One column, or one for each class that the program can give, by its name.
    margins: pd.DataFrame
    probabilities: pd.DataFrame

    def at(self, rows: NDArray[np.intp]) -> "Answers":
        return Answers(self.predictions[rows], self.margins.iloc[rows], self.probabilities.iloc[rows])

    def among(self, is_known: NDArray[np.bool_]) -> "Answers":
        """These are the answers of the known rows. The others are added."""
        places = np.where(is_known, np.cumsum(is_known) - 1, -1)
        predictions = np.append(self.predictions, np.array([None]))[places]
        margins, probabilities = (
            each.reset_index(drop=True).reindex(places) for each in (self.margins, self.probabilities)
        )
        return Answers(predictions, margins, probabilities)


@lru_cache(maxsize=32)
def _function_in(source: str) -> Callable[[Sequence[Any]], Any]:
    module: dict[str, Any] = {"__name__": "exported"}
    exec(source, module)
    run: Callable[[Sequence[Any]], Any] = module["run"]
    return run


def _columns_of(values: Sequence[Any], count: int) -> NDArray[np.float64]:
    """Each value is a list with a number for each frame, or one number for them all."""
    return np.array([np.broadcast_to(each, count) for each in values], dtype=float).reshape(len(values), count).T


@dataclass(frozen=True)
class Program:
    """Its fields are those that "optsynth export --estimator" writes."""

    source: str
    #: For each column that it reads, the key under which it looks for it.
    keys: dict[str, str]
    #: The key of the frames' times, if it has a window in seconds.
    clock: str | None
    is_by_frame: bool
    is_graded: bool
    reads_neighbours: bool
    #: With several classes, those of its rules in their order, and then the class of the rest.
    order: list[str]

    def answers(
        self,
        table: pd.DataFrame,
        times: NDArray[Any] | None,
        trajectories: Sequence[NDArray[np.intp]],
        names: list[str],
    ) -> Answers:
        """A row that is in none of the trajectories is unknown. names are the classes of a scorecard's columns."""
        columns = {key: table[name].tolist() for name, key in self.keys.items()}
        if self.clock is not None and times is not None:
            columns[self.clock] = times.tolist()
        run = _function_in(self.source)
        predictions = np.full(len(table), None, dtype=object)
        margins = np.full((len(table), max(1, len(self.order) - 1)), np.nan)
        doublings = np.full((len(table), max(1, len(names))), np.nan)
        for rows in trajectories:
            found, own_margins, own_doublings = run([{key: cells[t] for key, cells in columns.items()} for t in rows])
            predictions[rows] = found
            if own_margins:
                margins[rows] = _columns_of(own_margins, len(rows))
            if own_doublings:
                doublings[rows] = _columns_of(own_doublings, len(rows))
        return Answers(predictions, self._of_classes(margins), _probabilities_of(doublings, names))

    def _of_classes(self, of_rules: NDArray[np.float64]) -> pd.DataFrame:
        """For each class, how far its rule is from failing and the earlier ones are from holding."""
        if not self.order:
            return pd.DataFrame(of_rules)
        always = np.full((len(of_rules), 1), np.inf)
        untaken = np.minimum.accumulate(np.hstack([always, -of_rules]), axis=1)
        return pd.DataFrame(np.minimum(untaken, np.hstack([of_rules, always])), columns=self.order)


def _probabilities_of(doublings: NDArray[np.float64], names: list[str]) -> pd.DataFrame:
    if not names:
        return pd.DataFrame(np.exp2(-np.logaddexp2(0, -doublings, where=~np.isnan(doublings), out=doublings.copy())))
    odds = np.exp2(doublings - doublings.max(axis=1, keepdims=True))
    return pd.DataFrame(odds / odds.sum(axis=1, keepdims=True), columns=names)


def answers_in(rows: list[dict[str, Any]], has_classes: bool) -> Answers:
    """The same from the rows that "optsynth apply" prints."""
    table = pd.DataFrame(rows)

    def columns_for(field: str) -> pd.DataFrame:
        pattern = f"^{field}_" if has_classes else f"^{field}$"
        return table.filter(regex=pattern).rename(columns=lambda name: name.partition("_")[2]).astype(float)

    predictions = np.array([row["prediction"] for row in rows], dtype=object)
    return Answers(predictions, columns_for("margin"), columns_for("probability"))
