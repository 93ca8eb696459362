"""The tutorial's commands, as they stand in it."""
from manual import run_commands


def test_the_tutorial_runs(microtube, tmp_path):
    run_commands(microtube, (microtube.root / "docs/tutorial.md").read_text())
    for name in ("first/axial.csv", "first/result.xmf", "first/report.html", "study/report.html", "sized/case.toml"):
        assert (tmp_path / name).is_file()
    assert len((tmp_path / "study/sweep.csv").read_text().splitlines()) == 11
