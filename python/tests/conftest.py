from pathlib import Path

import pytest

PROJECT = Path(__file__).parents[2]


@pytest.fixture(autouse=True)
def in_checkout(monkeypatch):
    monkeypatch.setenv("OPTSYNTH", str(PROJECT / "bin" / "optsynth.js"))
    monkeypatch.chdir(PROJECT)
