import runpy
import subprocess

import pytest

import optsynth

STUDY = {"study": "examples/study.csv"}


def test_a_study_gives_tables_that_agree(tmp_path):
    stored = tmp_path / "result.json"
    result = optsynth.fit(label="sniff", language="rules", max_conditions=1, threads=1, out=stored, **STUDY)
    scores = optsynth.score(result, **STUDY)
    assert scores["score"][0] == result["score"]
    assert scores["tp"][1:].sum() == result["counts"]["tp"]
    table = optsynth.summary(stored, **STUDY)
    assert table["group"].tolist() == ["first pair"] * 2 + ["second pair"] * 2
    assert table["labelled_duration"].sum() * 30 == pytest.approx(scores["tp"][0] + scores["fn"][0], abs=0.01)
    assert optsynth.errors(result, **STUDY)["duration"].is_monotonic_decreasing

    # The exported program takes a DataFrame, and predicts as the command does.
    subprocess.run(["node", "bin/optsynth.js", "export", stored, "--out", tmp_path / "rule.py"], check=True)
    predict = runpy.run_path(str(tmp_path / "rule.py"))["predict"]
    assert predict(optsynth.features(label="sniff", **STUDY)) == optsynth.apply(result, **STUDY)["prediction"].tolist()


def test_a_program_by_hand_without_a_bout():
    found = optsynth.bouts(None, "examples/mice.csv", id="clip", language="rules", program="distance <= -1")
    assert (len(found), list(found.columns)) == (0, ["trajectory", "start", "stop", "duration"])


def test_a_missing_command_says_how_to_install_it(monkeypatch):
    monkeypatch.setenv("OPTSYNTH", "no-such-optsynth")
    with pytest.raises(FileNotFoundError, match="npm install"):
        optsynth.fit("examples/mice.csv")


def test_suggestions_figures_and_several_results(tmp_path):
    result = optsynth.fit(label="sniff", language="rules", max_conditions=1, threads=1, **STUDY)
    stretches = optsynth.suggest(result, count=2, length="2s", **STUDY)
    assert stretches["trajectory"].tolist() == ["day3DLC_simulated.csv"] * 2
    assert stretches["start"].min() >= 30
    figure = optsynth.plot(result, figure="groups", by="treatment", out=tmp_path / "groups.svg", **STUDY)
    assert figure.count("<circle") == 4
    assert optsynth.summary([result, result], **STUDY)["behavior"].nunique() == 2
    assert "Mell" in optsynth.methods(result)
