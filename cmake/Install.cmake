# SPDX-License-Identifier: GPL-3.0-or-later
#
# What `make install`, a wheel and the .deb contain.

set(gnuradio_data_dir share/gnuradio)

if(SKBUILD)
    set(package_dir gnuradio/alphamu)
    set(library_from_package .)
    install(TARGETS gnuradio-alphamu LIBRARY DESTINATION ${package_dir})
    set(gnuradio_data_dir "${SKBUILD_DATA_DIR}/${gnuradio_data_dir}")
else()
    include(CMakePackageConfigHelpers)
    set(config_dir "${CMAKE_INSTALL_LIBDIR}/cmake/gnuradio-alphamu")
    install(TARGETS gnuradio-alphamu EXPORT gnuradio-alphamuTargets)
    install(DIRECTORY include/ TYPE INCLUDE)
    install(EXPORT gnuradio-alphamuTargets NAMESPACE gnuradio:: DESTINATION "${config_dir}")
    write_basic_package_version_file(gnuradio-alphamuConfigVersion.cmake
                                     COMPATIBILITY AnyNewerVersion)
    install(FILES cmake/gnuradio-alphamuConfig.cmake
                  "${PROJECT_BINARY_DIR}/gnuradio-alphamuConfigVersion.cmake"
            DESTINATION "${config_dir}")

    if(NOT TARGET uninstall)
        add_custom_target(uninstall
            COMMAND "${CMAKE_COMMAND}" -P "${PROJECT_SOURCE_DIR}/cmake/Uninstall.cmake"
            WORKING_DIRECTORY "${CMAKE_BINARY_DIR}" VERBATIM)
    endif()
endif()

install(DIRECTORY grc/ DESTINATION "${gnuradio_data_dir}/grc/blocks"
        FILES_MATCHING PATTERN "*.block.yml" PATTERN __pycache__ EXCLUDE)
install(DIRECTORY examples/ DESTINATION "${gnuradio_data_dir}/examples/alphamu"
        USE_SOURCE_PERMISSIONS PATTERN __pycache__ EXCLUDE PATTERN .gitignore EXCLUDE)

if(NOT ALPHAMU_PYTHON)
    return()
endif()

if(NOT SKBUILD)
    if(NOT GR_PYTHON_DIR)
        execute_process(
            COMMAND "${Python_EXECUTABLE}" "${PROJECT_SOURCE_DIR}/cmake/site_dir.py"
                    "${CMAKE_INSTALL_PREFIX}"
            OUTPUT_VARIABLE GR_PYTHON_DIR OUTPUT_STRIP_TRAILING_WHITESPACE
            COMMAND_ERROR_IS_FATAL ANY)
    endif()
    cmake_path(ABSOLUTE_PATH GR_PYTHON_DIR BASE_DIRECTORY "${CMAKE_INSTALL_PREFIX}"
               OUTPUT_VARIABLE site_dir)
    message(STATUS "The Python package will be installed in ${site_dir}")
    set(package_dir "${GR_PYTHON_DIR}/gnuradio/alphamu")
    file(RELATIVE_PATH library_from_package "${site_dir}/gnuradio/alphamu"
         "${CMAKE_INSTALL_FULL_LIBDIR}")
    file(RELATIVE_PATH site_from_command "${CMAKE_INSTALL_FULL_BINDIR}" "${site_dir}")
    configure_file(cmake/gr-alphamu.in installed/gr-alphamu @ONLY)
    install(PROGRAMS "${PROJECT_BINARY_DIR}/installed/gr-alphamu" TYPE BIN)
endif()

# The extension finds its library by a relative path, in any prefix and without ldconfig.
if(APPLE)
    set(origin @loader_path)
else()
    set(origin $ORIGIN)
endif()
set_property(TARGET alphamu_python APPEND PROPERTY INSTALL_RPATH
                                                   "${origin}/${library_from_package}")
install(TARGETS alphamu_python LIBRARY DESTINATION "${package_dir}")
install(DIRECTORY python/alphamu/ DESTINATION "${package_dir}"
        PATTERN bindings EXCLUDE PATTERN __pycache__ EXCLUDE)
