"""How scripts/common.sh installs packages and builds, with mocks in place of the system's tools."""
import os
import re
import subprocess

import pytest
from conftest import ROOT

# Like a fresh system's, it knows no package until it has been updated.
APT_GET = """#!/bin/sh
echo "$*" >> calls
case "$*" in *update*) touch updated;; *unknown*) exit 100;; *) test -e updated;; esac
"""


@pytest.fixture
def install(tmp_path):
    (tmp_path / "apt-get").write_text(APT_GET)
    (tmp_path / "apt-get").chmod(0o755)
    (tmp_path / "calls").touch()

    def run(packages, user=0, debian="true", conda=""):
        script = f"""set -euo pipefail; source "$0"
            is_debian_12() {{ {debian}; }}
            id() {{ echo {user}; }}
            sudo() {{ echo sudo >> calls; "$@"; }}
            dpkg-query() {{ case $3 in present) echo installed;; removed) echo not-installed;; *) false;; esac; }}
            install_packages {packages}"""
        environment = {**os.environ, "PATH": f"{tmp_path}:{os.environ['PATH']}", "CONDA_PREFIX": str(conda)}
        done = subprocess.run(["bash", "-c", script, ROOT / "scripts" / "common.sh"], cwd=tmp_path, text=True,
                              capture_output=True, env=environment)
        assert done.stdout == ""
        return done, (tmp_path / "calls").read_text().splitlines()

    return run


def test_nothing_is_done_when_nothing_is_missing(install):
    done, calls = install("present")
    assert (done.returncode, calls) == (0, [])


@pytest.mark.parametrize("user", [0, 1000])
def test_only_what_is_missing_is_installed_after_an_update(install, user):
    done, calls = install("present removed absent", user)
    assert done.returncode == 0
    assert calls[-1].endswith("recommends removed absent") and any("update" in call for call in calls)
    assert ("sudo" in calls) == (user != 0)


def test_failure_gives_the_command_to_run(install):
    done, _ = install("unknown")
    assert done.returncode == 1 and "apt-get install unknown" in done.stderr


def test_another_system_is_told_what_to_install(install):
    done, calls = install("present absent", debian="false")
    assert (done.returncode, calls) == (0, []) and done.stderr.endswith("of: absent\n")


@pytest.mark.parametrize("lacking", [[], ["python", "zlib"]])
def test_a_conda_environment_is_told_what_it_lacks_and_nothing_is_installed(install, tmp_path, lacking):
    listed = re.findall(r"- (\S+)", (ROOT / "environment.yml").read_text().partition("dependencies:")[2])
    records = tmp_path / "my environment" / "conda-meta"
    records.mkdir(parents=True)
    for package in {*listed, "zlib-ng"} - set(lacking):
        (records / f"{package}-1.0-0.json").touch()
    done, calls = install("absent", user=1000, conda=records.parent)
    assert (done.returncode, calls) == (0, [])
    assert sorted(" ".join(re.findall("lacks: (.*)", done.stderr)).split()) == lacking


@pytest.mark.parametrize("before, now, afresh", [("", "", False), ("/a", "/a", False), (None, "", False),
                                                 ("", "/a", True), ("/a", "", True), ("/a", "/b", True)])
def test_a_build_folder_is_configured_afresh_only_in_another_environment(tmp_path, before, now, afresh):
    (tmp_path / "CMakeCache.txt").write_text("" if before is None else f"MICROTUBE_CONDA_PREFIX:STRING={before}\n")
    script = 'set -euo pipefail; source "$0"; cmake() { echo "cmake $*"; }; build "$1" -DKEPT=ON'
    done = subprocess.run(["bash", "-c", script, ROOT / "scripts" / "common.sh", tmp_path], text=True, check=True,
                          capture_output=True, env={**os.environ, "CONDA_PREFIX": now})
    assert ("--fresh" in done.stderr) == afresh and "-DKEPT=ON" in done.stderr
