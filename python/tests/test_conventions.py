"""What users of scikit-learn, pandas and aeon expect."""

import pickle

import numpy as np
import pandas as pd
import pytest
from sklearn.metrics import f1_score, fbeta_score
from sklearn.utils.estimator_checks import parametrize_with_checks

from optsynth import RuleClassifier

QUIET = {"threads": 1, "verbose": False}


@parametrize_with_checks([RuleClassifier(**QUIET)])
def test_the_checks_of_scikit_learn(estimator, check):
    check(estimator)


@pytest.fixture
def mice():
    table = pd.read_csv("examples/mice.csv")
    return table.drop(columns="contact"), table["contact"]


def by_the_command(model):
    copy = pickle.loads(pickle.dumps(model))
    copy._program = None
    return copy


@pytest.mark.parametrize("classes", [2, 3])
@pytest.mark.parametrize(
    "parameters",
    [
        {"language": "rules", "windows": ["0.2s"], "fps": 30},
        {"language": "scorecard", "windows": [5], "max_lines": 3},
        {"language": "near", "max_size": 4},
    ],
)
def test_it_answers_without_node_just_as_the_command_does(mice, monkeypatch, parameters, classes):
    X, y = mice
    y = y if classes == 2 else y.where(X["speed"] < X["speed"].quantile(0.8), 2)
    model = RuleClassifier(id="clip", time="frame", **parameters, **QUIET).fit(X, y)
    methods = ["predict", "decision_function", *(["predict_proba"] if hasattr(model, "predict_proba") else [])]
    assert ("predict_proba" in methods) == (parameters["language"] == "scorecard")
    expected = [getattr(by_the_command(model), method)(X) for method in methods]
    monkeypatch.setenv("OPTSYNTH", "no-such-optsynth")
    for method, values in zip(methods, expected, strict=True):
        np.testing.assert_allclose(getattr(model, method)(X), values, rtol=1e-9, atol=1e-12)
    margins = expected[1]
    assert np.array_equal(margins > 0 if classes == 2 else margins.argmax(axis=1), expected[0])
    assert model.score(X, y) == pytest.approx(model.score_)
    assert model.feature_names_in_.tolist() == X.columns.tolist()


def test_a_gap_in_a_trajectory_is_filled_by_the_command():
    X = np.array([[0.0], [1], [8], [9], [9], [0]])
    model = RuleClassifier(language="rules", **QUIET).fit(X, [0, 0, 1, 1, 1, 0], groups=[1] * 6)
    assert model.predict([[9], [np.nan], [9]], groups=[1, 1, 1]).tolist() == [1, 1, 1]


@pytest.mark.parametrize("language", [None, "near", "scorecard"])
def test_unrelated_rows_give_the_same_in_any_order(language):
    rng = np.random.default_rng(1)
    y = np.repeat([0, 1], 60)
    X = rng.random((120, 1)) + 0.3 * y[:, None]
    X[[70, 90]] = np.nan
    order = rng.permutation(120)
    model, shuffled = (
        RuleClassifier(language=language, **QUIET).fit(X[rows], y[rows]) for rows in (slice(None), order)
    )
    assert sum(model.result_["counts"].values()) == 118
    assert model.score_ == pytest.approx(shuffled.score_, abs=0.03)
    assert np.array_equal(model.predict(X)[order], model.predict(X[order]))
    assert model.predict([[9], [np.nan], [9]]).tolist() == [1, 0, 1]


def test_channels_before_time_need_axes():
    y = np.tile([0, 1], 6)
    X = np.random.default_rng(1).normal(0, 0.1, (12, 2, 20))
    X[y == 1, 1, 7] += 5
    with pytest.raises(ValueError, match='axes="trajectory,feature,frame"'):
        RuleClassifier(**QUIET).fit(X, y)
    model = RuleClassifier(axes="trajectory,feature,frame", max_predicates=1, **QUIET).fit(X, y)
    assert (model.result_["data"]["frames"], model.n_features_in_) == (240, 2)
    assert model.predict([one[:, : 10 + k] for k, one in enumerate(X)]).tolist() == y.tolist()


@pytest.mark.parametrize("kinds", [["wet", "dry", "icy"], ["None", "yes", "a, b"], pd.Categorical([2, 1, 3])])
def test_a_categorical_column_is_a_feature(kinds):
    X = pd.DataFrame({"noise, raw": np.random.default_rng(1).random(30), "kind": pd.Series(kinds).repeat(10).array})
    y = np.repeat([1, 0, 0], 10)
    model = RuleClassifier(max_conditions=1, **QUIET).fit(X, y)
    assert "kind" in model.program_
    assert model.predict(X).tolist() == by_the_command(model).predict(X).tolist() == y.tolist()


def test_a_continuous_target_is_refused():
    with pytest.raises(ValueError, match="continuous"):
        RuleClassifier().fit([[0], [1], [2]], [0.1, 0.2, 0.7])


def test_the_third_argument_of_score_weighs_the_rows():
    rng = np.random.default_rng(1)
    X, y, weights = rng.random((40, 1)), rng.integers(0, 2, 40), rng.random(40)
    model = RuleClassifier(**QUIET).fit(X, y)
    assert model.score(X, y, weights) == pytest.approx(f1_score(y, model.predict(X), sample_weight=weights))
    model = RuleClassifier(objective="fbeta:2", **QUIET).fit(X, y)
    assert model.score(X, y, weights) == pytest.approx(fbeta_score(y, model.predict(X), beta=2, sample_weight=weights))


@pytest.mark.parametrize("objective", ["accuracy", "balanced-accuracy", "mcc", "cost:1,3", "recall-at-precision:0.6"])
def test_each_objective_is_that_of_the_command(objective):
    rng = np.random.default_rng(2)
    X, y = rng.random((40, 2)), rng.integers(0, 2, 40)
    model = RuleClassifier(objective=objective, **QUIET).fit(X, y)
    assert model.score(X, y) == pytest.approx(model.score_)


def test_a_formula_reaches_no_other_unrelated_row():
    X = pd.DataFrame({"x": [0.0, 1, np.nan, 8, 9]})
    model = RuleClassifier(derive="twice = 2 * x", features=["twice"], **QUIET).fit(X, [0, 0, 1, 1, 1])
    assert model.predict(X.iloc[[3, 2, 4]]).tolist() == [1, 0, 1]
    assert (model.decision_function(X) > 0).tolist() == [False, False, False, True, True]
