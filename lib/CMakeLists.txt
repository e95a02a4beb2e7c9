# SPDX-License-Identifier: GPL-3.0-or-later
find_package(hwy 1.0.3 CONFIG REQUIRED)
find_package(Boost 1.74 CONFIG REQUIRED)
find_package(Threads REQUIRED)
find_package(Eigen3 CONFIG REQUIRED)

include(GenerateTables)
alphamu_generate_parameters("${CMAKE_CURRENT_BINARY_DIR}/generated/parameter_table.h")
alphamu_generate_profiles("${CMAKE_CURRENT_BINARY_DIR}/generated/profile_table.inc")

# What any code needs that includes the headers in lib/.
add_library(alphamu-internal INTERFACE)
target_include_directories(
    alphamu-internal INTERFACE "${PROJECT_SOURCE_DIR}/include" "${CMAKE_CURRENT_SOURCE_DIR}"
                               "${CMAKE_CURRENT_BINARY_DIR}")
target_link_libraries(alphamu-internal INTERFACE hwy::hwy Boost::headers Threads::Threads)

# The signal processing, which knows nothing of GNU Radio.
file(GLOB_RECURSE dsp_sources CONFIGURE_DEPENDS *.cc)
list(FILTER dsp_sources EXCLUDE REGEX "/blocks/[^/]*$")
add_library(alphamu-dsp OBJECT ${dsp_sources})
set_target_properties(alphamu-dsp PROPERTIES LINKER_LANGUAGE CXX)
target_link_libraries(alphamu-dsp PUBLIC alphamu-internal PRIVATE Eigen3::Eigen)

# These run once for each channel or change, and take long to optimise.
file(GLOB cold_sources parameters/*.cc support/matrix_root.cc channel/live_values.cc
     channel/mean_gains.cc channel/memory_check.cc channel/path_levels.cc channel/versions.cc)
set_source_files_properties(${cold_sources} PROPERTIES COMPILE_OPTIONS $<$<NOT:$<CONFIG:Debug>>:-O1>)

# Reading these headers is a third of the work on most files. ccache stores nothing that is built
# on precompiled headers, so it takes their place, but for the sanitizers' one-off builds.
if(ALPHAMU_SANITIZE OR NOT CMAKE_CXX_COMPILER_LAUNCHER)
    target_precompile_headers(alphamu-dsp PRIVATE <algorithm> <array> <cmath> <complex> <functional>
                              <memory> <mutex> <numeric> <optional> <string> <variant> <vector>)
endif()
file(GLOB_RECURSE kernel_sources kernels.cc)
set_source_files_properties(${kernel_sources} support/matrix_root.cc
                            PROPERTIES SKIP_PRECOMPILE_HEADERS ON)

if(ALPHAMU_SANITIZE)
    if(ALPHAMU_SANITIZE STREQUAL "thread")
        # Races do not depend on the instruction set, so the tests use only the best one.
        set(kernel_options -march=native -DHWY_COMPILE_ONLY_STATIC)
    else()
        # Tracking the scope of every vector temporary would take minutes to compile.
        set(kernel_options -fno-sanitize-address-use-after-scope)
    endif()
    set_source_files_properties(${kernel_sources} PROPERTIES COMPILE_OPTIONS "${kernel_options}")
    # Optimising Eigen with all the checks in it takes longer than the tests spend there.
    set_source_files_properties(support/matrix_root.cc PROPERTIES COMPILE_OPTIONS -O0)
    return()
endif()

file(GLOB block_sources CONFIGURE_DEPENDS blocks/*.cc)
add_library(gnuradio-alphamu SHARED ${block_sources})
target_include_directories(
    gnuradio-alphamu PUBLIC "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>"
                            "$<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>")
target_compile_features(gnuradio-alphamu PUBLIC cxx_std_17)
target_link_libraries(gnuradio-alphamu PUBLIC gnuradio::gnuradio-runtime PRIVATE alphamu-dsp)
set_target_properties(gnuradio-alphamu PROPERTIES LINKER_LANGUAGE CXX)

# A wheel cannot hold the symbolic links that go with a versioned library.
if(NOT SKBUILD)
    set_target_properties(
        gnuradio-alphamu PROPERTIES VERSION ${PROJECT_VERSION}
                                    SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})
endif()
