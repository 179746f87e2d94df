"""The estimator for scikit-learn."""

import json
import tempfile
import warnings
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from sklearn.base import BaseEstimator, ClassifierMixin
from sklearn.utils import Tags
from sklearn.utils.metaestimators import available_if
from sklearn.utils.validation import check_is_fitted

from ._classes import classes_of
from ._files import run_with_result
from ._frames import Frames, cells_of, check_order_of_axes, frames_of, is_categorical, labels_of
from ._program import Answers, Program, answers_in
from ._scores import mean_f1_of, score_of
from ._time import are_in_time, as_unrelated, times_of

_TRAJECTORY = "(trajectory)"
_LABEL = "(label)"
#: The parameters that are not options of the command.
_OF_THE_ESTIMATOR = ("id", "axes", "positive", "verbose", "options")
_TINY = np.finfo(float).tiny
_HUGE = np.finfo(float).max


def _gives_probabilities(model: "RuleClassifier") -> bool:
    """Before a fit with auto, that is not known."""
    language = model.result_["language"] if hasattr(model, "result_") else model.language
    return bool(language == "scorecard")


class RuleClassifier(ClassifierMixin, BaseEstimator):
    """Finds the short program that best tells one class from another, and proves that none of its size does better.

    X is a DataFrame or a 2-D array. Its rows are unrelated samples, unless groups or the column id name their
    trajectories, or windows or a time say that they are frames in order. Or X holds whole series, as a list or as an
    array of series × frames × features, unless axes gives another order. Then y has a label for each series, or a row
    of labels. A label that is missing is not scored.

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
        axes: str | Sequence[str] | None = None,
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
        self.axes = axes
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

    def __sklearn_tags__(self) -> Tags:
        tags = super().__sklearn_tags__()
        tags.input_tags.allow_nan = True
        return tags

    def fit(self, X: Any, y: Any, groups: Any = None) -> "RuleClassifier":
        options = self._options()
        if self._axes() is None:
            check_order_of_axes(X)
        given = frames_of(X, groups, self.id, self._axes())
        labels, is_by_series = labels_of(y, given)
        labels_frames = self.language == "near" or (self.language == "rules" and not (options["parts"] or self.auto))
        if is_by_series and labels_frames:
            raise ValueError(
                f"y has one label for each series, and {self.language} labels each frame. Use quivr or parts."
            )
        classes = classes_of(labels, self.positive)
        cells = classes.cells_of(labels)
        self._columns = list(given.columns.columns)
        ignored = self._named_in(options.get("ignore"))
        wanted = self._named_in(options["features"]) or self._columns
        features = [name for name in self._columns if name != options["time"] and name not in ignored]
        self._categorical = [name for name in features if name in wanted and is_categorical(given.columns[name])]
        self._needed = [name for name in features if name in wanted or options["derive"] is not None]
        self._is_unrelated = not self._has_trajectories(given, groups) and not are_in_time(options)
        if options["features"] is None and (self._categorical or (self._is_unrelated and not given.is_named)):
            # The command would otherwise leave out texts, and columns that happen to count the rows.
            formulas = [options["derive"]] if isinstance(options["derive"], str) else options["derive"] or []
            options["features"] = features + [formula.split("=")[0].strip(" `") for formula in formulas]
        frames = self._as_cells(given)
        if self._is_unrelated:
            frames, cells, options = as_unrelated(frames, cells, options, self._needed)
        elif options["windows"] is not None:
            self._warn_if_joined(given, groups)

        self.result_ = self._run("fit", frames, cells, {**classes.options, **options})
        self.program_ = self.result_["program"]
        self.score_ = self.result_["score"]
        self.upper_bound_ = self.result_["upperBound"]
        self.classes_ = classes.values
        self.n_features_in_ = len(self._columns) if self.id is None else len(X.columns)
        if hasattr(self, "feature_names_in_"):
            delattr(self, "feature_names_in_")
        if given.is_named:
            self.feature_names_in_ = np.array(self._columns if self.id is None else X.columns, dtype=object)
        self._classes = classes
        self._is_by_series = is_by_series
        self._program = self._exported()
        return self

    def predict(self, X: Any, groups: Any = None) -> NDArray[Any] | list[NDArray[Any]]:
        """The classes, in the shape that y had."""
        frames, answers = self._answers_for(X, groups, graded=False)
        return self._in_shape_of_y(self._classes.values_of(answers.predictions), frames)

    def decision_function(self, X: Any, groups: Any = None) -> NDArray[Any] | list[NDArray[Any]]:
        """The margin, which is above 0 where classes_[1] is predicted. With more classes, each has a column."""
        frames, answers = self._answers_for(X, groups, graded=True)
        is_unknown = pd.isna(answers.predictions)
        if len(self.classes_) > 2:
            margins = self._classes.in_columns(answers.margins, -_HUGE)
            # At a threshold, two classes have the margin 0.
            is_given = answers.predictions[:, None] == np.array(self._classes.cells)
            margins = np.where(is_given, np.maximum(margins, _TINY), margins)
            return self._in_shape_of_y(np.where(is_unknown[:, None], 0, margins), frames)
        margin = np.nan_to_num(answers.margins.iloc[:, 0].to_numpy(), nan=-_HUGE)
        margin = np.where(is_unknown, -_TINY, np.where(margin == 0, _TINY, margin))
        return self._in_shape_of_y(margin if self._classes.cells[1] == "1" else -margin, frames)

    @available_if(_gives_probabilities)  # type: ignore[untyped-decorator]
    def predict_proba(self, X: Any, groups: Any = None) -> NDArray[Any] | list[NDArray[Any]]:
        """A scorecard's probability of each class. In a row that is unknown, all are equally likely."""
        frames, answers = self._answers_for(X, groups, graded=True)
        table = answers.probabilities
        if len(self.classes_) == 2:
            table = pd.DataFrame({"1": table.iloc[:, 0], "0": 1 - table.iloc[:, 0]})
        return self._in_shape_of_y(self._classes.in_columns(table, 1 / len(self.classes_)), frames)

    def score(self, X: Any, y: Any, sample_weight: Any = None, groups: Any = None) -> float:
        """The objective, which is F1 unless another was chosen. With several classes, it is the mean of their F1."""
        frames, answers = self._answers_for(X, groups, graded=False)
        labels = self._classes.cells_of(labels_of(y, frames)[0])
        scored = np.flatnonzero(labels.notna() & ~pd.isna(answers.predictions))
        if self._program is not None and not self._program.is_by_frame:
            scored = scored[np.unique(frames.trajectories[scored], return_index=True)[1]]
        weights = None if sample_weight is None else self._weights_in(sample_weight, frames)[scored]
        truth, found = labels.to_numpy()[scored].astype(str), answers.predictions[scored].astype(str)
        several = len(self.classes_) > 2
        objective = self.result_["objective"]
        score = mean_f1_of(truth, found, weights) if several else score_of(objective, truth, found, weights)
        if score is not None and (self._program is not None or weights is not None):
            return score
        if weights is not None:
            raise ValueError(f'The objective "{objective}" is your own, and takes no sample_weight.')
        return float(self._run("score", frames, labels, {**self._given_again(), "objective": self.objective})["score"])

    def _options(self) -> dict[str, Any]:
        options = {name: value for name, value in self.get_params().items() if name not in _OF_THE_ESTIMATOR}
        return {**options, **(self.options or {}), "axes": None}

    def _axes(self) -> Any:
        return (self.options or {}).get("axes", self.axes)

    def _given_again(self) -> dict[str, Any]:
        """A result never causes code to be loaded, so any modules are named again. So is the frame rate."""
        is_module = self.language is not None and self.language != self.result_["language"]
        language = self.language if is_module else None
        return {"language": language, "predicates": self.predicates, "fps": self._options()["fps"]}

    @staticmethod
    def _named_in(names: Any) -> list[str]:
        return [name.strip() for name in names.split(",")] if isinstance(names, str) else list(names or [])

    @staticmethod
    def _weights_in(sample_weight: Any, frames: Frames) -> NDArray[np.float64]:
        weights = pd.to_numeric(labels_of(sample_weight, frames)[0], errors="coerce").to_numpy(dtype=float)
        if not (weights >= 0).all():
            raise ValueError("sample_weight must hold numbers of 0 or more. Give trajectories as groups=….")
        return np.asarray(weights)

    def _has_trajectories(self, frames: Frames, groups: Any) -> bool:
        return groups is not None or self.id is not None or frames.lengths is not None

    def _warn_if_joined(self, frames: Frames, groups: Any) -> None:
        if not self._has_trajectories(frames, groups):
            warnings.warn(
                "Without groups or id, all rows are one trajectory, so windows reach from one recording into the next.",
                stacklevel=3,
            )

    def _exported(self) -> Program | None:
        """A program that holds code of your own cannot be exported, and is always run by the command."""
        try:
            return Program(**json.loads(run_with_result("export", self.result_, [], {"estimator": True}, False)))
        except ValueError:
            return None

    def _as_cells(self, frames: Frames) -> Frames:
        """The columns as the command and the exported program both read them. The time stays as it is."""
        table = frames.columns.copy()
        for name in table.columns:
            is_categorical_in_fit = name in self._categorical
            if is_categorical_in_fit or (name != self._options()["time"] and table[name].dtype.kind in "biuf"):
                table[name] = cells_of(table[name], is_categorical_in_fit)
        return replace(frames, columns=table)

    def _new_frames_of(self, X: Any, groups: Any) -> Frames:
        """Columns are found by their names, or else by their places."""
        check_is_fitted(self, "result_")
        frames = frames_of(X, groups, self.id, self._axes())
        if not frames.is_named:
            count, expected = frames.columns.shape[1], len(self._columns)
            if count != expected:
                raise ValueError(
                    f"X has {count} features, but RuleClassifier is expecting {expected} features as input."
                )
            frames.columns.columns = self._columns
        return self._as_cells(frames)

    def _answers_for(self, X: Any, groups: Any, graded: bool) -> tuple[Frames, Answers]:
        frames = self._new_frames_of(X, groups)
        program, options = self._program, self._options()
        reads_neighbours = program is None or program.reads_neighbours or options["derive"] is not None
        is_unrelated = self._is_unrelated or not (reads_neighbours or are_in_time(options))
        is_unrelated = is_unrelated and not self._has_trajectories(frames, groups)
        if is_unrelated:
            frames = frames.each_alone()
        elif reads_neighbours:
            self._warn_if_joined(frames, groups)
        answers = None if program is None else self._answers_in_process(program, frames, is_unrelated, graded)
        if answers is not None:
            return frames, answers
        is_known = frames.columns.filter(self._needed).notna().all(axis=1).to_numpy()
        if not is_unrelated or is_known.all() or not is_known.any():
            return frames, self._answers_of_command(frames, graded)
        return frames, self._answers_of_command(frames.each_alone(is_known), graded).among(is_known)

    def _answers_in_process(self, program: Program, frames: Frames, is_unrelated: bool, graded: bool) -> Answers | None:
        """None if the command must first fill gaps, sort the frames or compute features."""
        table = frames.columns
        names = list(program.keys)
        is_ready = all(name in table and (name in self._categorical or table[name].dtype == float) for name in names)
        if (
            not is_ready
            or (graded and not program.is_graded)
            or np.isinf(table[names].select_dtypes(float)).any(axis=None)
        ):
            return None
        is_known = table[names].notna().all(axis=1).to_numpy()
        if is_unrelated:
            known = np.flatnonzero(is_known)
            trajectories = list(known[:, None]) if program.reads_neighbours or len(known) == 0 else [known]
            times = None
        else:
            trajectories = frames.rows_of_trajectories()
            times = times_of(table, trajectories, self._options())
            if times is None or not is_known.all():
                return None
        return program.answers(table, times, trajectories, self.result_.get("classes", {}).get("names", []))

    def _answers_of_command(self, frames: Frames, graded: bool) -> Answers:
        rows = self._run("apply", frames, None, {**self._given_again(), "scores": graded, "estimator": True})
        answers = answers_in(rows, len(self.classes_) > 2)
        if "frame" in rows[0]:
            return answers
        # The program has one answer for each trajectory.
        return answers.at(np.argsort([int(row["trajectory"]) for row in rows])[frames.trajectories])

    def _in_shape_of_y(self, values: NDArray[Any], frames: Frames) -> NDArray[Any] | list[NDArray[Any]]:
        if frames.lengths is None:
            return values
        by_series = np.split(values, np.cumsum(frames.lengths)[:-1])
        if self._is_by_series:
            return np.array([series[0] for series in by_series])
        return np.array(by_series) if len(set(frames.lengths)) == 1 else by_series

    def _run(self, command: str, frames: Frames, labels: pd.Series | None, options: Mapping[str, Any]) -> Any:
        table = frames.columns.assign(**{_TRAJECTORY: frames.trajectories, _LABEL: labels})
        result = None if command == "fit" else self.result_
        layout: dict[str, Any] = {"id": _TRAJECTORY, "label": _LABEL, "decimal": "point", "json": True}
        with tempfile.TemporaryDirectory() as folder:
            file = Path(folder, "X.csv")
            table.to_csv(file, index=False)
            features = self._named_in(options.get("features"))
            if any("," in name for name in features):
                # A flag would part such a name in two.
                layout |= {"features": None, "config": Path(folder, "features.json")}
                layout["config"].write_text(json.dumps({"features": features}), encoding="utf-8")
            try:
                verbose = self.verbose and command == "fit"
                return json.loads(run_with_result(command, result, [file], {**options, **layout}, verbose))
            except ValueError as error:
                raise ValueError(str(error).replace(str(file), "X")) from None
