# SPDX-License-Identifier: GPL-3.0-or-later
find_package(Gnuradio 3.10 REQUIRED COMPONENTS blocks fft filter analog)
find_path(ITPP_INCLUDE_DIR itpp/itcomm.h REQUIRED)
find_library(ITPP_LIBRARY itpp REQUIRED)

add_custom_target(benchmarks)
file(GLOB sources CONFIGURE_DEPENDS *.cc)
foreach(source IN LISTS sources)
    cmake_path(GET source STEM name)
    add_executable(bench-${name} EXCLUDE_FROM_ALL "${source}")
    set_target_properties(bench-${name} PROPERTIES OUTPUT_NAME ${name})
    target_include_directories(bench-${name} SYSTEM PRIVATE "${ITPP_INCLUDE_DIR}")
    target_link_libraries(bench-${name} PRIVATE gnuradio-alphamu alphamu-internal
                                                "${ITPP_LIBRARY}"
                                                gnuradio::gnuradio-analog gnuradio::gnuradio-filter)
    add_dependencies(benchmarks bench-${name})
endforeach()
