"""The installed tree and the Debian package, used far from the checkout."""
import json
import os
import platform
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from conftest import Program, needs_extension

BUILD = Path(Program.path).parent
RELEASE = Program.root / "tests/data/release-0.1.0"
SECOND_RELEASE = Program.root / "tests/data/release-0.2.0"
COARSE = {"grid.nx": 30, "grid.nr": 24}
CACHE = dict(re.findall(r"^(\w+):\w+=(.*)", (BUILD / "CMakeCache.txt").read_text(), re.MULTILINE))


def output_of(*command, **options):
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True, timeout=300, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def prefix(tmp_path_factory):
    folder = tmp_path_factory.mktemp("install")
    output_of("cmake", "--install", BUILD, "--prefix", folder / "first")
    return (folder / "first").rename(folder / "moved é")


def kernels_of(program, **options):
    return Path(re.search(r"libmicrotube_kernels.so => (.*) \(", output_of("ldd", program, **options))[1]).resolve()


def test_moved_tree_uses_its_own_kernels_cases_and_scripts(microtube, prefix):
    microtube.path = prefix / "bin" / "microtube"
    assert prefix in kernels_of(microtube.path).parents
    summary = microtube.json("run", prefix / "share/microtube/cases/hong2012/case7.toml", "-o", "out")
    assert summary["Re"] == pytest.approx(6541, rel=0.015)

    (microtube.folder / "validation.json").write_text('{"studies": []}')
    done = microtube("plot", ".", env={**os.environ, "PYTHONVERBOSE": "1"})
    assert f"{prefix}/lib/python3/dist-packages/microtube/plot/report.py" in done.stderr
    assert (microtube.folder / "report.html").exists()


@pytest.mark.skipif(any(CACHE[f"{reader}_STATIC"].endswith("NOTFOUND") for reader in ("minizip", "pugixml")),
                    reason="minizip or pugixml has no static library here")
def test_the_readers_of_rare_files_are_not_loaded_at_the_start(prefix):
    assert not re.search("libzip|minizip|pugixml|uchardet", output_of("ldd", prefix / "bin" / "microtube"))


def test_the_source_distribution_holds_all_that_cmake_asks_for(tmp_path):
    checkout = shutil.copytree(Program.root, tmp_path / "checkout", ignore=shutil.ignore_patterns("build*", ".*"))
    output_of(sys.executable, "-m", "build", "--sdist", "--no-isolation", "--outdir", tmp_path, checkout)
    shutil.unpack_archive(*tmp_path.glob("*.tar.gz"), tmp_path / "unpacked")
    unpacked, = (tmp_path / "unpacked").iterdir()
    needed = [path.relative_to(checkout) for pattern in ("*.[ch]pp", "*.cmake", "*.txt", "*.toml", "*.csv")
              for path in checkout.rglob(pattern) if "results" not in str(path.relative_to(checkout).parent)]
    assert len(needed) > 300 and not [path for path in needed if not (unpacked / path).exists()]


@needs_extension
def test_moved_tree_has_a_python_package_that_uses_its_own_library(prefix):
    packages = prefix / "lib/python3/dist-packages"
    assert prefix in kernels_of(*packages.glob("microtube/_core.*.so")).parents
    code = f"import microtube; print(microtube.solve({str(Program.case7)!r}).summary['Re'])"
    reynolds = output_of(sys.executable, "-B", "-c", code, env={**os.environ, "PYTHONPATH": str(packages)})
    assert float(reynolds) == pytest.approx(6541, rel=0.015)


@pytest.mark.parametrize("release", [RELEASE, SECOND_RELEASE], ids=lambda path: path.name)
def test_programs_linked_to_a_release_find_their_library_and_symbols(prefix, release):
    library, = prefix.glob("lib*/**/libmicrotube.so.0.1")
    released = json.loads((release / "interface.json").read_text())["symbols"]
    assert set(released) <= set(output_of("nm", "-D", "--defined-only", library).split())


@pytest.mark.parametrize("headers", ["include", SECOND_RELEASE / "include"], ids=["present", "released"])
def test_a_program_of_the_second_release_gets_the_same_answers(tmp_path, prefix, headers):
    """With the released headers, it stands for one that was not built again."""
    library, = prefix.glob("lib*/**/libmicrotube.so.0.1")
    output_of("c++", "-std=c++17", "-I", prefix / headers, SECOND_RELEASE / "program.cpp", library,
              f"-Wl,-rpath,{library.parent}", "-o", tmp_path / "program")
    now = output_of(tmp_path / "program", SECOND_RELEASE, cwd=tmp_path).split()
    for word, then in zip(now, (SECOND_RELEASE / "program.out").read_text().split(), strict=True):
        assert word == then or float(word) == pytest.approx(float(then), rel=2e-3)


@pytest.mark.parametrize("source", ["share/microtube/examples", RELEASE / "examples"], ids=["present", "released"])
def test_example_builds_against_the_install(microtube, prefix, source):
    build = microtube.folder / "example"
    output_of("cmake", "-S", prefix / source, "-B", build, f"-DCMAKE_PREFIX_PATH={prefix}")
    output_of("cmake", "--build", build)
    reynolds = float(re.search(r"300 kPa: Re ([\d.]+)", output_of(build / "solve_in_memory"))[1])
    assert reynolds == pytest.approx(6541, rel=0.03)  # Case 7 of Hong et al. (2012), but for the real gas.


@pytest.mark.skipif(platform.machine() != "x86_64", reason="other processors have one set of kernels")
def test_every_level_of_kernels_gives_the_same_answer(microtube):
    results = {}
    for hidden in ("", "-AVX512F", "-AVX2"):
        environment = {**os.environ, "GLIBC_TUNABLES": f"glibc.cpu.hwcaps={hidden}"}
        results[kernels_of(microtube.path, env=environment)] = \
            microtube.json("run", microtube.case7, settings=COARSE, env=environment)
    if len(results) == 1:
        pytest.skip("this build or processor has one level")
    best, *others = results.values()
    for summary in others:
        for name in ("Re", "T_wall_out", "f_f_mid"):
            assert summary[name] == pytest.approx(best[name], rel=1e-6)


@pytest.mark.skipif(not shutil.which("dpkg-shlibdeps"), reason="needs Debian's tools")
@pytest.mark.skipif(bool(CACHE["MICROTUBE_CONDA_PREFIX"]), reason="a Debian package cannot depend on conda's libraries")
def test_package_declares_what_it_needs_and_runs(microtube):
    output_of("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", microtube.folder, cwd=microtube.folder)
    package, = microtube.folder.glob("microtube_*.deb")
    depends = output_of("dpkg-deb", "--field", package, "Depends")
    for name in ("libc6", "libgomp1", "libfmt", "libuchardet0", "python3-numpy", "python3-h5py", "python3-matplotlib"):
        assert name in depends
    assert "microtube" not in depends
    assert re.fullmatch(r"[\w ]+ <\S+@\S+>\n", output_of("dpkg-deb", "--field", package, "Maintainer"))

    output_of("dpkg-deb", "--extract", package, microtube.folder)
    usr = microtube.folder / "usr"
    assert (usr / "share/doc/microtube/copyright").exists() and (usr / "share/doc/microtube/docs/install.md").exists()
    assert (usr / "lib/python3/dist-packages/microtube/py.typed").exists()
    microtube.path = usr / "bin" / "microtube"
    assert usr in kernels_of(microtube.path).parents
    assert microtube.json("run", usr / "share/microtube/cases/hong2012/case7.toml", settings=COARSE)["converged"]
