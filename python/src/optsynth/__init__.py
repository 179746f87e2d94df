"""Optsynth from Python. It runs the optsynth command, but for the predictions of a fitted estimator."""

from ._classifier import RuleClassifier
from ._files import apply, bouts, errors, features, fit, methods, plot, score, suggest, summary

__all__ = [
    "RuleClassifier",
    "apply",
    "bouts",
    "errors",
    "features",
    "fit",
    "methods",
    "plot",
    "score",
    "suggest",
    "summary",
]
