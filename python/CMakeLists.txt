# SPDX-License-Identifier: GPL-3.0-or-later
include(MatchingPybind11)

# With <build>/python on PYTHONPATH the package works uninstalled: the extension is built
# there, beside links to the Python sources.
set(package_dir "${CMAKE_CURRENT_BINARY_DIR}/gnuradio/alphamu")
file(MAKE_DIRECTORY "${package_dir}")
file(GLOB entries CONFIGURE_DEPENDS RELATIVE "${CMAKE_CURRENT_SOURCE_DIR}/alphamu" alphamu/*)
list(REMOVE_ITEM entries bindings __pycache__)
foreach(entry IN LISTS entries)
    file(CREATE_LINK "${CMAKE_CURRENT_SOURCE_DIR}/alphamu/${entry}" "${package_dir}/${entry}"
         SYMBOLIC)
endforeach()

file(GLOB sources CONFIGURE_DEPENDS alphamu/bindings/*.cc)
python_add_library(alphamu_python MODULE WITH_SOABI ${sources})
target_compile_definitions(alphamu_python PRIVATE ALPHAMU_VERSION="${PROJECT_VERSION}")
# Glue code gains nothing from more optimisation, and takes much longer to compile.
target_compile_options(alphamu_python PRIVATE $<$<NOT:$<CONFIG:Debug>>:-O1>)
target_link_libraries(alphamu_python PRIVATE gnuradio-alphamu alphamu-internal alphamu-pybind11)
set_target_properties(alphamu_python PROPERTIES LIBRARY_OUTPUT_DIRECTORY "${package_dir}")
