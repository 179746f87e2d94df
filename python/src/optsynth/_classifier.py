"""The estimator for scikit-learn."""

import json
import tempfile
import warnings
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from sklearn.base import BaseEstimator, ClassifierMixin
from sklearn.utils.validation import check_is_fitted

from ._classes import classes_of
from ._files import run_with_result
from ._frames import Frames, frames_of, labels_of

_TRAJECTORY = "(trajectory)"
_LABEL = "(label)"
#: The parameters that are not options of the command.
_OF_THE_ESTIMATOR = ("id", "positive", "verbose", "options")


class RuleClassifier(ClassifierMixin, BaseEstimator):
    """Finds the short program that best tells one class from another, and proves that none of its size does better.

    X is a DataFrame or a 2-D array with a row for each frame, in order of time. Its trajectories are named by groups,
    or by the column id. Or X holds whole series, as a list or as an array of series × frames × features. Then y has a
    label for each series, or a row of labels. A label that is missing is not scored.

    The parameters are the options of "optsynth fit" in snake_case, and options holds any others. Of two classes,
    positive is the one to find, by default the later in sorted order. More classes get a list of rules, or one
    scorecard. After fit, there are program_, score_, upper_bound_, classes_, and result_, which has the fields of a
    result file.
    """

    def __init__(
        self,
        *,
        auto: bool | None = None,
        language: str | None = None,
        objective: str | None = None,
        windows: Sequence[int | str] | None = None,
        statistics: Sequence[str] | None = None,
        parts: int | None = None,
        causal: bool | None = None,
        max_size: int | None = None,
        max_conditions: int | None = None,
        max_clauses: int | None = None,
        max_lines: int | None = None,
        smooth: int | str | None = None,
        max_predicates: int | None = None,
        max_constants: int | None = None,
        predicates: str | Sequence[str] | None = None,
        match: str | None = None,
        sketch: str | None = None,
        ties: str | None = None,
        features: Sequence[str] | None = None,
        derive: str | Sequence[str] | None = None,
        id: str | None = None,
        time: str | None = None,
        time_unit: str | None = None,
        fps: float | None = None,
        positive: Any = None,
        folds: int | None = None,
        time_limit: str | float | None = None,
        epsilon: float | None = None,
        threads: int | None = None,
        verbose: bool = True,
        options: Mapping[str, Any] | None = None,
    ) -> None:
        self.auto = auto
        self.language = language
        self.objective = objective
        self.windows = windows
        self.statistics = statistics
        self.parts = parts
        self.causal = causal
        self.max_size = max_size
        self.max_conditions = max_conditions
        self.max_clauses = max_clauses
        self.max_lines = max_lines
        self.smooth = smooth
        self.max_predicates = max_predicates
        self.max_constants = max_constants
        self.predicates = predicates
        self.match = match
        self.sketch = sketch
        self.ties = ties
        self.features = features
        self.derive = derive
        self.id = id
        self.time = time
        self.time_unit = time_unit
        self.fps = fps
        self.positive = positive
        self.folds = folds
        self.time_limit = time_limit
        self.epsilon = epsilon
        self.threads = threads
        self.verbose = verbose
        self.options = options

    def fit(self, X: Any, y: Any, groups: Any = None) -> "RuleClassifier":
        frames = self._frames_of(X, groups)
        labels, is_by_series = labels_of(y, frames)
        options = {name: value for name, value in self.get_params().items() if name not in _OF_THE_ESTIMATOR}
        options.update(self.options or {})
        labels_frames = self.language == "near" or (self.language == "rules" and not (options["parts"] or self.auto))
        if is_by_series and labels_frames:
            raise ValueError(
                f"y has one label for each series, and {self.language} labels each frame. Use quivr or parts."
            )
        orderings = (frames.lengths, groups, self.id, options["time"], options["fps"])
        is_in_time = bool(options["causal"]) or any(given is not None for given in orderings)
        if self.auto and options["windows"] is None and not is_in_time:
            # A window over unrelated samples would read how they are sorted.
            options["windows"] = "none"
        if self.language == "scorecard" and options["smooth"] is None and not is_in_time:
            options["smooth"] = 1
        classes = classes_of(labels, self.positive)
        self.result_ = self._run("fit", frames, classes.cells_of(labels), {**classes.options, **options})
        self.program_ = self.result_["program"]
        self.score_ = self.result_["score"]
        self.upper_bound_ = self.result_["upperBound"]
        self.classes_ = classes.values
        self.n_features_in_ = frames.columns.shape[1]
        self._columns = list(frames.columns.columns)
        self._classes = classes
        self._is_by_series = is_by_series
        return self

    def predict(self, X: Any, groups: Any = None) -> NDArray[Any] | list[NDArray[Any]]:
        """The classes, in the shape that y had."""
        frames = self._new_frames_of(X, groups)
        rows = self._run("apply", frames, None, self._given_again())
        predictions = self._classes.values_of([row["prediction"] for row in rows])
        if "frame" not in rows[0]:
            # The program has one answer for each trajectory.
            in_order = np.argsort([int(row["trajectory"]) for row in rows])
            predictions = predictions[in_order][frames.trajectories]
        if frames.lengths is None:
            return predictions
        by_series = np.split(predictions, np.cumsum(frames.lengths)[:-1])
        if self._is_by_series:
            return np.array([series[0] for series in by_series])
        return np.array(by_series) if len(set(frames.lengths)) == 1 else by_series

    def score(self, X: Any, y: Any, groups: Any = None) -> float:
        """The objective, which is F1 unless another was chosen. With several classes, it is the mean of their F1."""
        frames = self._new_frames_of(X, groups)
        labels, _ = labels_of(y, frames)
        options = {**self._given_again(), "objective": self.objective}
        return float(self._run("score", frames, self._classes.cells_of(labels), options)["score"])

    def _given_again(self) -> dict[str, Any]:
        """A result never causes code to be loaded, so any modules are named again. So is the frame rate."""
        fps = (self.options or {}).get("fps", self.fps)
        return {"language": self.language, "predicates": self.predicates, "fps": fps}

    def _frames_of(self, X: Any, groups: Any) -> Frames:
        frames = frames_of(X, groups, self.id)
        has_windows = self.windows is not None and len(self.windows) > 0
        if has_windows and groups is None and self.id is None and frames.lengths is None:
            warnings.warn(
                "Without groups or id, all rows are one trajectory, so windows reach from one recording into the next.",
                stacklevel=3,
            )
        return frames

    def _new_frames_of(self, X: Any, groups: Any) -> Frames:
        """Columns are found by their names, or else by their places."""
        check_is_fitted(self, "result_")
        frames = self._frames_of(X, groups)
        if not frames.is_named:
            if frames.columns.shape[1] != self.n_features_in_:
                raise ValueError(f"X has {frames.columns.shape[1]} features, and the fit had {self.n_features_in_}.")
            frames.columns.columns = self._columns
        return frames

    def _run(self, command: str, frames: Frames, labels: pd.Series | None, options: Mapping[str, Any]) -> Any:
        table = frames.columns.assign(**{_TRAJECTORY: frames.trajectories, _LABEL: labels})
        result = None if command == "fit" else self.result_
        layout = {"id": _TRAJECTORY, "label": _LABEL, "decimal": "point", "json": True}
        with tempfile.TemporaryDirectory() as folder:
            file = Path(folder, "X.csv")
            table.to_csv(file, index=False)
            try:
                verbose = self.verbose and command == "fit"
                return json.loads(run_with_result(command, result, [file], {**options, **layout}, verbose))
            except ValueError as error:
                raise ValueError(str(error).replace(str(file), "X")) from None
