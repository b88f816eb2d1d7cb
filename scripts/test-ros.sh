#!/usr/bin/env bash
# Build the ROS 2 packages with colcon and test them between processes, on loopback. Arguments go to pytest.
source "$(dirname "$0")/common.sh"

venv=$PWD/build-ros/venv
need_packages python3-{dev,numpy,pip}
need_reference
need_wheel
need_python_packages "$venv" --no-compile -r tests/ros/requirements.txt
need_python_packages "$venv" --force-reinstall --no-deps build-wheel/repaired/*.whl
# As docs/ros.md installs it: beside Debian's own Python, whose pip refuses to touch the system's packages.
rm -rf build-ros/beside
/usr/bin/python3 -m pip install --quiet --disable-pip-version-check --target build-ros/beside --no-deps \
  build-wheel/repaired/*.whl nanobind-backend
check "the system's Python finds the package, and keeps its own NumPy" env PYTHONPATH=build-ros/beside /usr/bin/python3 -c \
  'import numpy, scan39; assert numpy.__file__.startswith("/usr/") and scan39.read(scan39.to_bitmap(scan39.make("A")))'
# The wheels of ROS name Python's headers on the machine that built them. CMake finds this one's by itself.
sed -i 's|"/opt/python/.*"|""|' "$venv"/share/*/cmake/*_pyExport.cmake

# They make the virtual environment what /opt/ros/DISTRO is elsewhere.
export PATH=$venv/bin:$PATH AMENT_PREFIX_PATH=$venv CMAKE_PREFIX_PATH=$venv
say "Building bindings/ros with colcon"
colcon --log-base build-ros/log build --base-paths bindings/ros tests/ros/stand_ins \
  --build-base build-ros/build --install-base build-ros/install --merge-install \
  --cmake-args --no-warn-unused-cli -DBUILD_TESTING=OFF \
  -DPython3_EXECUTABLE="$venv/bin/python" >build-ros/colcon.log 2>&1 || fail "$(<build-ros/colcon.log)"
set +u
# shellcheck source=/dev/null
source build-ros/install/local_setup.sh

export FASTDDS_DEFAULT_PROFILES_FILE=$PWD/build-ros/install/share/scan39_ros/config/large_images.xml
export ROS_LOG_DIR=$PWD/build-ros/log
with_only_loopback python -m pytest -q -W ignore::DeprecationWarning:lark.utils tests/ros "$@"
