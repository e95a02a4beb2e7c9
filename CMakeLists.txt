# SPDX-License-Identifier: GPL-3.0-or-later
cmake_minimum_required(VERSION 3.21...3.31)

# pyproject.toml holds the version.
file(STRINGS pyproject.toml version_line REGEX "^version = ")
string(REGEX MATCH "[0-9]+\\.[0-9]+\\.[0-9]+" version "${version_line}")
project(gr-alphamu VERSION ${version} LANGUAGES C CXX)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS pyproject.toml)

option(ALPHAMU_PYTHON "Build the Python package and the command" ON)
option(ALPHAMU_BENCH "Build the benchmarks, which need IT++" OFF)
set(ALPHAMU_SANITIZE ""
    CACHE STRING "Build only the DSP and its C++ tests, with these -fsanitize= values")

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_VISIBILITY_INLINES_HIDDEN ON)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

# Contraction would round a vector loop and its remainder differently, and the output
# would then depend on how the stream is cut into chunks.
add_compile_options(-ffp-contract=off -fno-math-errno -Wall -Wextra)

list(APPEND CMAKE_MODULE_PATH "${PROJECT_SOURCE_DIR}/cmake")
include(GNUInstallDirs)

if(ALPHAMU_SANITIZE)
    set(CMAKE_CXX_FLAGS_RELEASE -O1)
    add_compile_options(-fsanitize=${ALPHAMU_SANITIZE} -fno-sanitize-recover=all
                        -fno-omit-frame-pointer -g1)
    add_link_options(-fsanitize=${ALPHAMU_SANITIZE})
    add_subdirectory(lib)
    enable_testing()
    add_subdirectory(tests/cpp)
    return()
endif()

if(ALPHAMU_PYTHON)
    include(GnuradioPython)
endif()

# With these on, GNU Radio's configuration looks for its own Python and for Boost.Test.
set(ENABLE_PYTHON OFF)
set(ENABLE_TESTING OFF)
find_package(Gnuradio 3.10 REQUIRED)

add_subdirectory(lib)
if(ALPHAMU_PYTHON)
    add_subdirectory(python)
endif()
if(ALPHAMU_BENCH)
    add_subdirectory(bench)
endif()
include(Install)
