"""The built-in objectives, for examples with weights."""

from typing import Any

import numpy as np
from numpy.typing import NDArray
from sklearn.metrics import balanced_accuracy_score, f1_score, matthews_corrcoef


def score_of(
    objective: str, labels: NDArray[Any], predictions: NDArray[Any], weights: NDArray[Any] | None
) -> float | None:
    """The labels and the predictions are "0" and "1". It is None for an objective of your own."""
    name, _, listed = objective.partition(":")
    truth, found = labels == "1", predictions == "1"
    each = np.ones(len(truth)) if weights is None else weights
    tp, fp, fn, tn = (
        float(each[cell].sum()) for cell in (truth & found, ~truth & found, truth & ~found, ~truth & ~found)
    )

    def ratio(part: float, whole: float) -> float:
        return part / whole if whole else 0.0

    if name == "f1":
        return ratio(2 * tp, 2 * tp + fp + fn)
    if name == "accuracy":
        return ratio(tp + tn, tp + fp + fn + tn)
    if name == "balanced-accuracy":
        return float(balanced_accuracy_score(truth, found, sample_weight=weights))
    if name == "mcc":
        return float(matthews_corrcoef(truth, found, sample_weight=weights))
    if name == "fbeta":
        squared = float(listed) ** 2
        return ratio((1 + squared) * tp, tp + fp + squared * (tp + fn))
    if name == "cost":
        of_false, of_missed = map(float, listed.split(","))
        return 1 - ratio(of_false * fp + of_missed * fn, of_false * (fp + tn) + of_missed * (tp + fn))
    if name == "recall-at-precision":
        return ratio(tp, tp + fn) if ratio(tp, tp + fp) >= float(listed) else 0.0
    return None


def mean_f1_of(labels: NDArray[Any], predictions: NDArray[Any], weights: NDArray[Any] | None) -> float:
    return float(f1_score(labels, predictions, average="macro", sample_weight=weights, zero_division=0))
