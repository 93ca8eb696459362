"""microtube sweep on one machine."""
import fcntl
import os
import signal
import subprocess
import time

import pytest

from conftest import on_a_terminal
from sweep_support import CASE, column, rows_of, sweep, sweep_command

PRODUCT = ["--vary", "inlet.p_stg=110kPa:130kPa:3", "--vary", "wall.heat_flux=0,1kW/m2"]


def stamps(folder):
    """What identifies each finished case's files: solving it again changes that."""
    records = sorted((folder / "out").glob("case_*/sweep-record.json"))
    return {record.parent.name: (record.stat().st_ino, record.stat().st_mtime_ns) for record in records}


def solved_again(folder, before):
    return [name for name, stamp in stamps(folder).items() if before.get(name) != stamp]


def test_each_row_equals_a_single_run(microtube, tmp_path):
    sweep(tmp_path, *PRODUCT, "--set", "inlet.T_stg=20degC", "--threads", "2")
    rows = rows_of(tmp_path)
    assert list(rows[0])[:3] == ["inlet.p_stg", "wall.heat_flux", "converged"]
    assert column(rows, "inlet.p_stg") == [110e3, 110e3, 120e3, 120e3, 130e3, 130e3]
    assert column(rows, "wall.heat_flux") == [0, 1e3] * 3
    for row in rows:
        settings = {"inlet.T_stg": 293.15} | {key: row[key] for key in ("inlet.p_stg", "wall.heat_flux")}
        single = microtube.json("run", "case.toml", "-o", "single", settings=settings)
        assert set(single) <= set(row)
        numbers = {name: value for name, value in single.items() if isinstance(value, float) and name != "seconds"}
        assert {name: float(row[name]) for name in numbers} == numbers
        assert (row["status"], row["converged"], row["regime"]) == ("converged", "true", single["regime"])
        folder = tmp_path / "out" / row["folder"]
        assert (folder / "axial.csv").read_bytes() == (tmp_path / "single" / "axial.csv").read_bytes()


def test_a_table_as_a_spreadsheet_saves_it(tmp_path):
    text = ("Série 7\r\nName;INLET.P_STG [bar];wall.heat_flux;wall.temperature (°C)\r\n"
            "=1+1;1,15;500;\r\n;;;\r\nwarm;1,2;;30,5\r\n")
    (tmp_path / "cas é.csv").write_bytes(text.encode("utf-16"))
    sweep(tmp_path, "--table", "cas é.csv")
    rows = rows_of(tmp_path)
    assert [row["name"] for row in rows] == ["'=1+1", "warm"]
    assert column(rows, "inlet.p_stg") == [115e3, 120e3]
    assert [(row["wall.heat_flux"], row["wall.temperature"]) for row in rows] == [("500", ""), ("", "303.65")]


def test_a_range_in_sccm_follows_each_gas(tmp_path):
    sweep(tmp_path, "--vary", "fluid.name=Nitrogen,argon", "--vary", "inlet.mass_flow=6sccm:12sccm:2")
    rows = rows_of(tmp_path)
    assert [row["fluid.name"] for row in rows] == ["nitrogen"] * 2 + ["argon"] * 2
    # The handbook densities at 0 °C and 1 atm are 1.2504 and 1.7840 kg/m³.
    assert column(rows, "inlet.mass_flow") == pytest.approx([1.2504e-7, 2.5008e-7, 1.7840e-7, 3.5680e-7], rel=2e-4)


@pytest.mark.parametrize("arguments, message", [
    (["--vary", "inlet.p_stg=120kPa,90kPa"], "case 2 (inlet.p_stg=90kPa)"),
    (["--vary", "inlet.pstg=120kPa"], "did you mean inlet.p_stg"),
    (["--vary", "inlet.p_stg=110kPa:120kPa"], "FROM:TO:COUNT"),
    (["--vary", "grid.nx=8", "--vary", "Grid.NX=9"], "varied twice"),
    (["--vary", "grid.nx=8", "--set", "grid.nx=9"], "both varied and fixed"),
    (["--vary", "inlet.T_stg=300:400:2000", "--vary", "wall.heat_flux=0:1:2000"], "limit"),
    (["--table", "unit.csv"], "unit.csv:3"),
    (["--table", "gap.csv"], "gap.csv:2: wall.heat_flux: the cell is empty"),
    (["--table", "gap.csv", *PRODUCT], "--vary or --table"),
    ([], "--vary or --table"),
    ([*PRODUCT, "--shard", "2/2"], "--shard"),
    ([*PRODUCT, "--shard", "0/2", "--slurm", "2"], "only one"),
    ([*PRODUCT, "--slurm", "0"], "--slurm"),
    ([*PRODUCT, "--slurm", "2", "--", "--array=1-3"], "--array"),
    ([*PRODUCT, "--partition=short"], "--partition"),
])
def test_every_case_is_checked_before_anything_is_written(tmp_path, arguments, message):
    (tmp_path / "unit.csv").write_text("inlet.p_stg\n120 kPa\n120 mm\n")
    (tmp_path / "gap.csv").write_text("inlet.p_stg,wall.heat_flux\n120e3,\n")
    assert message in sweep(tmp_path, *arguments, status=2).stderr
    assert not (tmp_path / "out").exists()


def test_a_failure_is_marked_and_stops_no_other_case(tmp_path):
    (tmp_path / "cases.csv").write_text("solver.max_steps,wall.heat_flux\n1,0\n200,-1e9\n200,0\n")
    assert "case 1" in sweep(tmp_path, "--table", "cases.csv", status=3).stderr
    rows = rows_of(tmp_path)
    assert [row["converged"] for row in rows] == ["false", "false", "true"]
    assert [bool(row["error"]) for row in rows] == [True, True, False]
    assert rows[0]["status"] == "unconverged"
    before = stamps(tmp_path)
    sweep(tmp_path, "--table", "cases.csv", status=3)
    assert stamps(tmp_path) == before


@pytest.mark.parametrize("interruption", [signal.SIGKILL, signal.SIGINT, signal.SIGTERM])
def test_the_same_command_does_only_what_is_missing(tmp_path, interruption):
    arguments = ["--vary", "inlet.p_stg=110kPa:130kPa:40", "--threads", "1"]
    (tmp_path / "case.toml").write_text(CASE)
    with subprocess.Popen(sweep_command(*arguments), cwd=tmp_path) as process:
        while len(stamps(tmp_path)) < 2 and process.poll() is None:
            time.sleep(0.001)
        process.send_signal(interruption)
    before = stamps(tmp_path)
    assert 2 <= len(before) < 40 and process.returncode != 0
    sweep(tmp_path, *arguments)
    assert len(solved_again(tmp_path, before)) == 40 - len(before)
    assert [row["status"] for row in rows_of(tmp_path)] == ["converged"] * 40
    assert not list(tmp_path.rglob("*.staged"))


def test_a_damaged_folder_is_solved_again(tmp_path):
    sweep(tmp_path, *PRODUCT)
    before = stamps(tmp_path)
    (tmp_path / "out/case_0002/summary.json").unlink()
    os.truncate(tmp_path / "out/case_0003/result.h5", 100)
    os.truncate(tmp_path / "out/case_0005/sweep-record.json", 100)
    sweep(tmp_path, *PRODUCT)
    assert solved_again(tmp_path, before) == ["case_0002", "case_0003", "case_0005"]


def test_a_changed_case_is_never_mixed_in(tmp_path):
    arguments = ["--vary", "inlet.p_stg=110kPa,120kPa", "--set", "wall.heat_flux=flux.csv"]
    (tmp_path / "flux.csv").write_text("x,q\n0,100\n")
    sweep(tmp_path, *arguments)
    before, heat = stamps(tmp_path), column(rows_of(tmp_path), "heat_rate")

    (tmp_path / "case.toml").write_text("# Only the spelling changes.\n" + CASE.replace("200 um", "0.2 mm"))
    sweep(tmp_path, *arguments)
    assert stamps(tmp_path) == before

    (tmp_path / "flux.csv").write_text("x,q\n0,200\n")
    sweep(tmp_path, *arguments, "--shard", "0/2")
    assert not (tmp_path / "out/sweep.csv").exists()
    sweep(tmp_path, *arguments, "--gather", status=3)
    assert [(row["status"], row["Re"] == "") for row in rows_of(tmp_path)] == [("converged", False), ("missing", True)]
    sweep(tmp_path, *arguments)
    assert column(rows_of(tmp_path), "heat_rate") == pytest.approx([2 * rate for rate in heat])


def test_shards_share_one_folder(tmp_path):
    sweep(tmp_path, *PRODUCT, "--shard", "1/4")
    assert list(stamps(tmp_path)) == ["case_0002", "case_0006"]
    shards = [subprocess.Popen(sweep_command(*PRODUCT, "--shard", f"{n}/4"), cwd=tmp_path) for n in (0, 2, 3, 3)]
    assert [shard.wait() for shard in shards] == [0] * 4
    assert [row["status"] for row in rows_of(tmp_path)] == ["converged"] * 6


def test_a_case_waits_for_whoever_holds_its_lock(tmp_path):
    (tmp_path / "case.toml").write_text(CASE)
    (tmp_path / "out/case_0001").mkdir(parents=True)
    with open(tmp_path / "out/case_0001/.lock", "w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        waiting = subprocess.Popen(sweep_command("--vary", "grid.nr=8,9", "--threads", "2"), cwd=tmp_path)
        while not stamps(tmp_path) and waiting.poll() is None:
            time.sleep(0.01)
        assert list(stamps(tmp_path)) == ["case_0002"]
    assert waiting.wait(60) == 0 and len(stamps(tmp_path)) == 2


def test_a_lock_that_cannot_be_opened_is_an_error(tmp_path):
    (tmp_path / "out/case_0001/.lock").mkdir(parents=True)
    assert ".lock" in sweep(tmp_path, "--vary", "grid.nr=8,9", status=1).stderr


def test_summaries_alone_and_the_fields_later(tmp_path):
    sweep(tmp_path, *PRODUCT, "--summary-only")
    reynolds = column(rows_of(tmp_path), "Re")
    assert sorted(os.listdir(tmp_path / "out/case_0001")) == ["summary.json", "sweep-record.json"]
    sweep(tmp_path, *PRODUCT)
    assert len(list(tmp_path.glob("out/*/result.h5"))) == 6
    assert column(rows_of(tmp_path), "Re") == reynolds


def test_only_a_terminal_gets_the_progress_bar(tmp_path):
    assert "\r" not in sweep(tmp_path, *PRODUCT, "--summary-only").stderr
    shown = on_a_terminal(sweep_command(*PRODUCT), tmp_path)
    assert "3/6 cases" in shown and "s left" in shown
