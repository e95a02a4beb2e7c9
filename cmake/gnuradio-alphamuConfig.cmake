# SPDX-License-Identifier: GPL-3.0-or-later
#
# Defines the target gnuradio::gnuradio-alphamu.
include(CMakeFindDependencyMacro)
if(NOT TARGET gnuradio::gnuradio-runtime)
    find_dependency(Gnuradio 3.10)
endif()
include("${CMAKE_CURRENT_LIST_DIR}/gnuradio-alphamuTargets.cmake")
