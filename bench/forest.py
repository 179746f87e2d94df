"""The held-out score of scikit-learn's random forest, on terms that bench/held-out.js has written.

The folder holds task.json, terms.f32 (a row for each term), classes.u8, folds.i32, and windows.i32 (for each window
that the votes may be averaged over, where it begins and ends at each frame). A fold of -1 is never held out.
"""

import json
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import sklearn
from numpy.typing import NDArray
from sklearn.ensemble import RandomForestClassifier

Array = NDArray[Any]
Measure = Callable[[Array, Array], float]

TREES = 100
NO_CLASS = 255
# As for a scorecard, a wider window must raise the score by this much.
LEAST_GAIN = 0.002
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


def grown(terms: Array, labels: Array, examples: Array, trees: int, out_of_bag: bool = False) -> Any:
    forest = RandomForestClassifier(trees, n_jobs=-1, random_state=1, oob_score=out_of_bag)
    return forest.fit(np.ascontiguousarray(terms[:, examples].T), labels[examples])


def vote(forest: Any, terms: Array, examples: Array, shares: Array) -> None:
    for some in np.array_split(examples, -(-len(examples) // ROWS_AT_ONCE)):
        shares[np.ix_(some, forest.classes_)] = forest.predict_proba(terms[:, some].T)


def averaged(shares: Array, window: Array | None) -> Array:
    """An example that has no votes counts for nothing, and only the order of each row's shares matters."""
    if window is None:
        return shares
    sums = np.concatenate([np.zeros((1, shares.shape[1])), np.cumsum(shares, axis=0)])
    return np.asarray(sums[window[1]] - sums[window[0]])


def predict_fold(fold: int, terms: Array, labels: Array, folds: Array, windows: Array, task: dict[str, Any]) -> Array:
    """The window and the weights are tuned on votes for training examples that the voting trees have not seen."""
    measure = MEASURES[task["measure"]]
    others = np.flatnonzero(folds != fold)
    labelled = others[labels[others] != NO_CLASS]
    training = labelled[:: -(-len(labelled) // MOST_TRAINING_ROWS)]
    forest = grown(terms, labels, training, TREES, out_of_bag=task["unit"] == "trajectory")
    votes = np.zeros((len(labels), task["classes"]))
    if task["unit"] == "trajectory":
        votes[np.ix_(training, forest.classes_)] = forest.oob_decision_function_
    else:
        # A frame that is out of the bag has its neighbours in it, so each half of the data is voted on by the other.
        middle = training[len(training) // 2]
        for is_early in (True, False):
            half = grown(terms, labels, training[(training < middle) != is_early], TREES // 2)
            vote(half, terms, others[(others < middle) == is_early], votes)

    tried = []
    for window in [None, *windows]:
        shares = averaged(votes, window)[training]
        is_tuned = task["measure"] != "accuracy"
        weights = tuned_weights(shares, labels[training], measure) if is_tuned else np.ones(task["classes"])
        tried.append((measure(labels[training], (shares * weights).argmax(axis=1)), window, weights))
    highest = max(score for score, _, _ in tried)
    _, window, weights = next(each for each in tried if each[0] >= highest - LEAST_GAIN)

    held_out = np.zeros_like(votes)
    vote(forest, terms, np.flatnonzero(folds == fold), held_out)
    return np.asarray((averaged(held_out, window) * weights).argmax(axis=1))


def main(folder: Path) -> None:
    task = json.loads((folder / "task.json").read_text())
    labels = np.fromfile(folder / "classes.u8", np.uint8)
    folds = np.fromfile(folder / "folds.i32", np.int32)
    terms = np.memmap(folder / "terms.f32", np.float32, "r").reshape(-1, len(labels))
    if task.get("isTimed"):
        rows = np.ascontiguousarray(terms[:, folds == 0].T)
        began = time.perf_counter()
        RandomForestClassifier(TREES, n_jobs=2, random_state=1).fit(rows, labels[folds == 0])
        print(json.dumps({"seconds": time.perf_counter() - began}))
        return
    windows = np.fromfile(folder / "windows.i32", np.int32).reshape(-1, 2, len(labels))
    predicted = np.zeros(len(labels), int)
    for fold in np.unique(folds[folds >= 0]):
        predicted[folds == fold] = predict_fold(fold, terms, labels, folds, windows, task)[folds == fold]
    scored = (folds >= 0) & (labels != NO_CLASS)
    score = MEASURES[task["measure"]](labels[scored], predicted[scored])
    print(json.dumps({"version": sklearn.__version__, "score": score}))


if __name__ == "__main__":
    main(Path(sys.argv[1]))
