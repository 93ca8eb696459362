# Sourced by run, test, benchmark and .ci/run: the packages that the project needs, installing them, and building.
# shellcheck shell=bash disable=SC2034

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
jobs=${MICROTUBE_JOBS:-$(nproc)}
build_folder=${MICROTUBE_BUILD_DIR:-$root/build}

build_packages=(g++ make cmake libboost-dev libboost-program-options-dev libeigen3-dev libfmt-dev libhdf5-dev
                libpugixml-dev libtomlplusplus-dev libuchardet-dev libminizip-dev zlib1g-dev pkgconf
                libxsimd-dev nlohmann-json3-dev)
python_packages=(python3-dev pybind11-dev python3-pybind11 python3-numpy python3-h5py python3-matplotlib)
test_packages=(libgmock-dev libgtest-dev librapidcheck-dev python3-pytest python3-h5netcdf python3-xarray
               python3-openpyxl python3-xlsxwriter python3-pandas python3-joblib python3-scipy python3-build
               python3-setuptools python3-wheel slurm-wlm munge dpkg-dev file)
lint_packages=(clang-format clang-tidy libomp-dev flake8 mypy)

is_debian_12() {
  grep -qsx 'ID=debian' /etc/os-release && grep -qsx 'VERSION_ID="12"' /etc/os-release
}

is_installed() {
  [[ $(dpkg-query --show --showformat='${db:Status-Status}\n' "$1" 2>/dev/null) =~ (^|$'\n')installed ]]
}

# Debian's python3-vtk9 has no XDMF reader, and ParaView's modules would displace it. Beside it, those tests skip.
is_installed python3-vtk9 || test_packages+=(python3-paraview)

# Names the packages of environment.yml that the active conda environment lacks. The environment is the user's to change.
check_conda_environment() {
  local package missing=()
  while read -r package; do
    compgen -G "$CONDA_PREFIX/conda-meta/$package-[0-9]*.json" >/dev/null || missing+=("$package")
  done < <(sed -n '/^dependencies:/,$s/^  - \([^ ]*\).*/\1/p' "$root/environment.yml")
  ((${#missing[@]} > 0)) || return 0
  echo "The active conda environment, $CONDA_PREFIX, lacks: ${missing[*]}" >&2
  echo "If a step fails, activate one made from environment.yml, or run 'conda deactivate' to use the system's packages." >&2
}

# install_packages PACKAGE... installs those that are missing on Debian 12. Elsewhere it names them and goes on, since
# they may be there under other names. Inside a conda environment it installs nothing.
install_packages() {
  if [[ -n ${CONDA_PREFIX:-} ]]; then
    check_conda_environment
    return
  fi
  local package missing=() as_root=()
  for package; do is_installed "$package" || missing+=("$package"); done
  ((${#missing[@]} > 0)) || return 0
  if ! is_debian_12; then
    echo "This is not Debian 12. If a step fails, install your system's equivalents of: ${missing[*]}" >&2
    return 0
  fi
  (($(id -u) == 0)) || as_root=(sudo)
  local apt=("${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get -q -o DPkg::Lock::Timeout=300)
  local install=("${apt[@]}" install -y --no-remove --no-install-recommends "${missing[@]}")
  echo "Installing ${missing[*]}" >&2
  # The first attempt fails if the package lists are absent or stale. An update that fails in part may still do.
  if ! "${install[@]}" >&2 && ! { "${apt[@]}" update; "${install[@]}"; } >&2; then
    echo "Could not install. As root, run: apt-get update && apt-get install ${missing[*]}" >&2
    return 1
  fi
}

# build FOLDER [CMAKE_OPTION...] builds everything, or $targets. Standard output stays free for results.
build() {
  local folder=$1
  shift
  # CMake remembers its compiler and libraries, and those of two environments must not be mixed.
  local cache=$folder/CMakeCache.txt
  if [[ -e $cache && $(sed -n 's/^MICROTUBE_CONDA_PREFIX:[A-Z]*=//p' "$cache") != "${CONDA_PREFIX:-}" ]]; then
    echo "$folder was configured in another environment, so it is configured afresh." >&2
    set -- --fresh "$@"
  fi
  cmake -S "$root" -B "$folder" --log-level=WARNING "$@" >&2
  # Kernels that were once built for other processors must not be left stale.
  local levels=
  [[ ! -e $folder/lib/libmicrotube_kernels.so ]] || levels=microtube_every_level
  # shellcheck disable=SC2086
  cmake --build "$folder" --parallel "$jobs" ${targets:+--target $targets $levels} >&2
}
