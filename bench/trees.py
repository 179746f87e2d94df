"""Held-out scores of scikit-learn's random forest and decision tree, on terms that bench/held-out.js has written.

The folder holds task.json, terms.f32 (a row for each term), classes.u8 and folds.i32. A fold of -1 is never held out.
"""

import json
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import sklearn
from numpy.typing import NDArray
from sklearn.ensemble import RandomForestClassifier
from sklearn.tree import DecisionTreeClassifier

Array = NDArray[Any]
Measure = Callable[[Array, Array], float]

TREES = 100
# Neighbouring frames say nearly the same, so a long study is thinned out to this many for learning.
MOST_TRAINING_ROWS = 25_000
ROWS_AT_ONCE = 20_000
WEIGHTS = np.exp(np.linspace(-4, 4, 81))


def f1_of(labels: Array, predicted: Array, k: int) -> float:
    found = np.sum((labels == k) & (predicted == k))
    return float(2 * found / max(1, np.sum(labels == k) + np.sum(predicted == k)))


MEASURES: dict[str, Measure] = {
    "F1": lambda labels, predicted: f1_of(labels, predicted, 1),
    "mean F1": lambda labels, predicted: float(np.mean([f1_of(labels, predicted, k) for k in np.unique(labels)])),
    "accuracy": lambda labels, predicted: float(np.mean(labels == predicted)),
}


def tuned_weights(shares: Array, labels: Array, measure: Measure) -> Array:
    """A weight for each class's share of the votes. With two classes, this is a threshold."""
    weights = np.ones(shares.shape[1])
    for k in [*range(1, len(weights))] * 2:
        tried = [np.where(np.arange(len(weights)) == k, weight, weights) for weight in WEIGHTS]
        scores = np.array([measure(labels, (shares * each).argmax(axis=1)) for each in tried])
        best = np.flatnonzero(scores == scores.max())
        weights = tried[best[np.abs(np.log(WEIGHTS[best])).argmin()]]
    return weights


def shares_of(model: Any, rows: Array, class_count: int) -> Array:
    shares = np.zeros((len(rows), class_count))
    shares[:, model.classes_] = model.predict_proba(rows)
    return shares


def forest_on(rows: Array, labels: Array, task: dict[str, Any]) -> tuple[Any, Array]:
    """The forest, and its votes on rows that it has not learnt from."""

    def grown(some: Array, trees: int, out_of_bag: bool = False) -> Any:
        forest = RandomForestClassifier(trees, n_jobs=-1, random_state=1, oob_score=out_of_bag)
        return forest.fit(rows[some], labels[some])

    everything = np.arange(len(labels))
    if task["unit"] == "trajectory":
        forest = grown(everything, TREES, out_of_bag=True)
        return forest, forest.oob_decision_function_
    # A frame that is out of the bag has its neighbours in it, so each half of the data is voted on by the other.
    halves = np.array_split(everything, 2)
    votes = [shares_of(grown(halves[1 - i], TREES // 2), rows[halves[i]], task["classes"]) for i in (0, 1)]
    return grown(everything, TREES), np.concatenate(votes)


def tree_on(rows: Array, labels: Array, task: dict[str, Any]) -> tuple[Any, Array]:
    tree = DecisionTreeClassifier(max_leaf_nodes=task["tests"] + 1, random_state=1).fit(rows, labels)
    return tree, shares_of(tree, rows, task["classes"])


def main(folder: Path) -> None:
    task = json.loads((folder / "task.json").read_text())
    labels = np.fromfile(folder / "classes.u8", np.uint8)
    folds = np.fromfile(folder / "folds.i32", np.int32)
    terms = np.memmap(folder / "terms.f32", np.float32, "r").reshape(-1, len(labels))
    measure = MEASURES[task["measure"]]
    scores: dict[str, Any] = {"version": sklearn.__version__}
    for name, learn in {"tree": tree_on, "forest": forest_on}.items():
        predicted = np.zeros(len(labels), int)
        for fold in np.unique(folds[folds >= 0]):
            others = np.flatnonzero(folds != fold)
            training = others[:: -(-len(others) // MOST_TRAINING_ROWS)]
            model, votes = learn(np.ascontiguousarray(terms[:, training].T), labels[training], task)
            weights = 1 if task["measure"] == "accuracy" else tuned_weights(votes, labels[training], measure)
            held_out = np.flatnonzero(folds == fold)
            for some in np.array_split(held_out, -(-len(held_out) // ROWS_AT_ONCE)):
                predicted[some] = (shares_of(model, terms[:, some].T, task["classes"]) * weights).argmax(axis=1)
        scores[name] = measure(labels[folds >= 0], predicted[folds >= 0])
    print(json.dumps(scores))


if __name__ == "__main__":
    main(Path(sys.argv[1]))
