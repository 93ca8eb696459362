"""Lets pip build the Python package with CMake. CMAKE_ARGS adds options, and MICROTUBE_JOBS limits the jobs."""
import os
import re
import shlex
import shutil
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

ROOT = Path(__file__).resolve().parent


def pybind11_options() -> list[str]:
    """Those for the copy that pip installed for this build. CMake finds the system's by itself."""
    found = find_spec("pybind11")
    headers = Path(found.origin).parent / "include" if found and found.origin else None
    return [f"-DPYBIND11_INCLUDE_DIR={headers}"] if headers and headers.is_dir() else []


class BuildWithCMake(build_ext):
    def run(self) -> None:
        options = ["-DMICROTUBE_WHEEL=ON", "-DMICROTUBE_PYTHON_DIR=.", "-DCMAKE_INSTALL_LIBDIR:STRING=microtube/lib",
                   f"-DPython_EXECUTABLE={sys.executable}", *pybind11_options(),
                   *shlex.split(os.environ.get("CMAKE_ARGS", ""))]
        jobs = os.environ.get("MICROTUBE_JOBS", str(len(os.sched_getaffinity(0))))
        for arguments in (["-S", str(ROOT), "-B", self.build_temp, *options],
                          ["--build", self.build_temp, "--parallel", jobs,
                           "--target", "microtube_extension", "microtube_every_level"],
                          ["--install", self.build_temp, "--strip", "--prefix", os.path.abspath(self.build_lib)]):
            subprocess.run(["cmake", *arguments], check=True)

    def get_outputs(self) -> list[str]:
        package = Path(self.build_lib) / "microtube"
        return [str(path) for path in (*package.glob("_core.*.so"), *package.glob("lib/**/*.so*"))]

    def get_output_mapping(self) -> dict[str, str]:
        """Nothing is built into the sources. An editable install links to those, beside a copy of the outputs."""
        return {}


setup(version=re.findall(r"project\(microtube VERSION (\S+)", (ROOT / "CMakeLists.txt").read_text())[0],
      license="MIT", license_files=["LICENSE"],
      package_dir={"": "python"}, packages=["microtube", "microtube.plot"],
      package_data={"microtube": ["py.typed", "*.pyi"]},
      ext_modules=[Extension("microtube._core", [])], cmdclass={"build_ext": BuildWithCMake},
      setup_requires=[] if shutil.which("cmake") else ["cmake>=3.25"],
      options={"build": {"build_base": "build-pip"}, "editable_wheel": {"mode": "strict"}})
