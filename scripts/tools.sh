# Sourced by the scripts that compile the C++. They work in .venv, and keep their builds in build/.
PATH="$PWD/.venv/bin:$PATH"
CORES=$(getconf _NPROCESSORS_ONLN)

install_tools() {
  pip install --quiet cmake ninja 'pybind11>=3.0' 'scikit-build-core>=0.11' "$@"
  # tbb-devel pins the runtime that goes with it, so it gets a prefix of its own.
  [ "$(uname -sm)" != "Linux x86_64" ] || [ -d build/tbb ] ||
    pip install --quiet --ignore-installed --prefix build/tbb 'tbb-devel==2022.3.*'
}

# The arguments go to pip. Its isolated builds have new paths each time, and so compile everything.
install_parmce() {
  SKBUILD_BUILD_DIR='build/{cache_tag}' CMAKE_PREFIX_PATH="$PWD/build/tbb:${CMAKE_PREFIX_PATH:-}" \
    pip install --quiet --no-build-isolation "$@"
}

configure() {
  folder=$1
  shift
  cmake -S . -B "$folder" -G Ninja -DCMAKE_PREFIX_PATH="$PWD/build/tbb" \
    -DPython_EXECUTABLE="$PWD/.venv/bin/python" -Dpybind11_DIR="$(python -m pybind11 --cmakedir)" \
    --log-level=WARNING "$@"
}

# Builds in the absolute folder $1, and leaves the package in $1/python. The rest goes to CMake.
build_package() {
  install_tools
  mkdir -p "$1/python"
  cp -R python/parmce "$1/python"
  configure "$@" -DCMAKE_LIBRARY_OUTPUT_DIRECTORY="$1/python/parmce"
  cmake --build "$1" --parallel "$CORES" -- --quiet
}
