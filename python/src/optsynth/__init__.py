"""Optsynth from Python. All the work is done by the optsynth command, which this package runs."""

from ._classifier import RuleClassifier
from ._files import apply, bouts, errors, features, fit, score, summary

__all__ = ["RuleClassifier", "apply", "bouts", "errors", "features", "fit", "score", "summary"]
