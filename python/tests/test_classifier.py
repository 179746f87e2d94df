import pickle
import sys

import numpy as np
import pandas as pd
import pytest
from sklearn.base import clone
from sklearn.exceptions import NotFittedError
from sklearn.metrics import f1_score
from sklearn.model_selection import GroupKFold, cross_val_score

from optsynth import RuleClassifier

RULES = {"language": "rules", "max_conditions": 1, "threads": 1}


@pytest.fixture
def mice():
    table = pd.read_csv("examples/mice.csv")
    return table.drop(columns=["frame", "contact"]), table["contact"]


def test_it_predicts_what_it_scored_after_pickling(mice):
    X, y = mice
    names = y.map({0: "apart", 1: "touching"})
    model = pickle.loads(pickle.dumps(RuleClassifier(id="clip", windows=[5], **RULES).fit(X, names)))
    # The rows of the clips are interleaved, and the columns are reversed.
    mixed = X.iloc[np.argsort(X.groupby("clip").cumcount(), kind="stable"), ::-1]
    assert f1_score(names[mixed.index], model.predict(mixed), pos_label="touching") == pytest.approx(model.score_)
    assert model.score(X, names) == model.upper_bound_


def test_it_works_inside_cross_validation(mice):
    X, y = mice
    model = RuleClassifier(id="clip", windows=[5], **RULES)
    assert clone(model).get_params() == model.get_params()
    scores = cross_val_score(model, X, y, groups=X["clip"], cv=GroupKFold(2), error_score="raise")
    assert min(scores) > f1_score(y, np.ones_like(y))


def test_an_array_with_groups_and_a_chosen_class():
    X = np.array([[1.0], [2], [3], [4], [5]])
    groups = list("aabbb")
    model = RuleClassifier(positive=-1, **RULES).fit(X, [-1, -1, None, 1, 1], groups=groups)
    assert model.result_["counts"] == {"tp": 2, "fp": 0, "fn": 0, "tn": 2}
    assert model.predict([[0], [9]]).tolist() == [-1, 1]


def test_windows_without_trajectories_get_a_warning():
    with pytest.warns(UserWarning, match="Without groups or id"):
        RuleClassifier(windows=[3], **RULES).fit([[0], [1], [2]], [0, 0, 1])


def test_series_of_unequal_length_as_a_list_or_padded():
    series = [np.array([1.0, 9, 1]), np.array([1.0, 2]), np.array([8.0, 1]), np.array([2.0, 2, 2])]
    y = ["peak", "flat", "peak", "flat"]
    model = RuleClassifier(max_predicates=1, threads=1).fit(series, y)
    padded = np.array([[*one, np.nan][:3] for one in series])[:, :, None]
    assert model.result_["data"]["frames"] == 10
    assert model.predict(padded).tolist() == y


def test_series_with_a_label_for_each_frame():
    X = np.arange(12.0).reshape(2, 3, 2) % 5
    y = X[:, :, 0] > 2
    assert np.array_equal(RuleClassifier(**RULES).fit(X, y).predict(X), y)


@pytest.mark.parametrize(
    ("parameters", "X", "y", "message"),
    [
        ({"language": "rule"}, [[0], [1]], [0, 1], '^There is no language "rule". Did you mean "rules"'),
        ({}, [[0], [np.inf], [1]], [0, 1, 1], '^X, line 3, column "f0"'),
        ({}, [[0], [1]], [0, 1, 1], "y has 3 labels"),
        ({}, [[0], [1]], [1, 1], "two classes"),
        ({"id": "clip"}, [[0], [1]], [0, 1], 'no column "clip"'),
    ],
)
def test_wrong_input_raises_a_value_error(parameters, X, y, message):
    with pytest.raises(ValueError, match=message):
        RuleClassifier(**parameters).fit(X, y)


def test_it_must_be_fitted_first():
    with pytest.raises(NotFittedError):
        RuleClassifier().predict([[0]])


def test_an_interrupt_keeps_the_best_program(mice, monkeypatch):
    class Screen:
        """Raises what Ctrl-C does, once, when the first program is shown."""

        has_raised = False

        def write(self, text):
            if "map(" in text and not self.has_raised:
                self.has_raised = True
                raise KeyboardInterrupt

        def flush(self):
            pass

    monkeypatch.setattr(sys, "stderr", Screen())
    with pytest.warns(UserWarning, match="interrupted"):
        model = RuleClassifier(id="clip", max_size=30, threads=1).fit(*mice)
    assert model.result_["status"] == "interrupted"
    assert model.score(*mice) == model.score_


@pytest.mark.parametrize("names", [["rest", "walk", "run"], ["NA", "=1", "a, b"], [0.0, 1.0, 7.0], [3, -1, 10]])
def test_several_classes_come_back_as_they_were_given(names):
    X = np.arange(30.0).reshape(-1, 1)
    y = np.repeat(names, 10)
    model = RuleClassifier(language="rules", threads=1).fit(X, y)
    assert model.predict(X).tolist() == y.tolist()
    assert model.score(X, np.roll(y, 1)) == pytest.approx(0.9)


def test_auto_works_on_series_and_inside_cross_validation():
    rng = np.random.default_rng(1)
    y = np.tile(["calm", "early", "late"], 10)
    X = rng.normal(0, 0.1, (30, 12, 1))
    X[y == "early", :3] += 3
    X[y == "late", -3:] += 3
    assert cross_val_score(RuleClassifier(auto=True, threads=1), X, y, cv=2).tolist() == [1, 1]


def test_windows_in_seconds_and_formulas_reach_the_command(mice):
    X, y = mice
    derive = ["near = min(distance, 9)", "far = max(distance, 9)"]
    model = RuleClassifier(id="clip", fps=30, windows=["0.2s"], derive=derive, features=["near"], **RULES).fit(X, y)
    assert "(near, 0.2s)" in model.program_
    assert model.score(X, y) == model.score_


def test_auto_reads_no_window_over_unrelated_samples():
    y = np.repeat([0, 1], 150)
    X = np.random.default_rng(1).random((300, 1)) + 0.3 * y[:, None]
    assert RuleClassifier(auto=True, **RULES).fit(X, y).score_ < 0.8
    assert RuleClassifier(auto=True, causal=False, **RULES).fit(X, y).score_ < 0.8


def test_a_scorecard_works_on_frames_and_on_series_of_several_classes(mice):
    model = RuleClassifier(id="clip", language="scorecard", windows=[5], max_lines=3, threads=1).fit(*mice)
    assert model.result_["size"] <= 3
    assert model.score(*mice) == model.score_ > 0.7

    y = np.tile(["calm", "early", "late"], 10)
    X = np.random.default_rng(1).normal(0, 0.1, (30, 12, 1))
    X[y == "early", :3] += 3
    X[y == "late", -3:] += 3
    assert RuleClassifier(language="scorecard", threads=1).fit(X, y).predict(X).tolist() == y.tolist()


def test_a_scorecard_averages_nothing_over_unrelated_samples():
    y = np.repeat([0, 1], 150)
    X = np.random.default_rng(1).random((300, 1)) + 0.3 * y[:, None]
    assert "averaged" not in RuleClassifier(language="scorecard", threads=1).fit(X, y).program_
