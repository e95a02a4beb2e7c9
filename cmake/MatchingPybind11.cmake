# SPDX-License-Identifier: GPL-3.0-or-later
#
# Defines alphamu-pybind11: the pybind11 headers that share their registry of types with
# GNU Radio's bindings. With any other, importing the module fails with
# 'referenced unknown base type "gr::sync_block"'.
#
# The registry's name is a string in every extension, such as
# __pybind11_internals_v4_gcc_libstdcpp_cxxabi1017__.

set(ALPHAMU_PYBIND11_INCLUDE_DIR ""
    CACHE PATH "Folder that holds pybind11/pybind11.h; empty to search")

# The registry's name when this compiler builds with these headers and further flags.
function(alphamu_registry_name result include_dir)
    set(probe "${CMAKE_CURRENT_BINARY_DIR}/pybind11_probe.cc")
    file(WRITE "${probe}" "#include <pybind11/pybind11.h>\nregistry_name PYBIND11_INTERNALS_ID\n")
    list(TRANSFORM Python_INCLUDE_DIRS PREPEND -I OUTPUT_VARIABLE python_flags)
    separate_arguments(user_flags NATIVE_COMMAND "${CMAKE_CXX_COMPILER_ARG1} ${CMAKE_CXX_FLAGS}")
    execute_process(
        COMMAND "${CMAKE_CXX_COMPILER}" ${user_flags} -std=c++17 -E -P ${ARGN}
                -I "${include_dir}" ${python_flags} "${probe}" -o "${probe}.out"
        RESULT_VARIABLE failed ERROR_QUIET)
    set(name "")
    if(NOT failed)
        file(STRINGS "${probe}.out" name REGEX "^registry_name")
        string(REGEX REPLACE "^registry_name|[\" ]" "" name "${name}")
    endif()
    file(REMOVE "${probe}" "${probe}.out")
    set(${result} "${name}" PARENT_SCOPE)
endfunction()

# Folders with pybind11's headers: beside GNU Radio's, the system's, then Python's.
function(alphamu_pybind11_candidates result)
    get_target_property(folders gnuradio::gnuradio-runtime INTERFACE_INCLUDE_DIRECTORIES)
    list(TRANSFORM CMAKE_PREFIX_PATH APPEND /include OUTPUT_VARIABLE prefixes)
    list(APPEND folders ${prefixes} ${CMAKE_CXX_IMPLICIT_INCLUDE_DIRECTORIES})
    foreach(flags IN ITEMS "-B" "-BE")
        execute_process(
            COMMAND "${Python_EXECUTABLE}" ${flags} -c
                    "import pybind11; print(pybind11.get_include())"
            OUTPUT_VARIABLE folder OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
        list(APPEND folders ${folder})
    endforeach()
    list(REMOVE_DUPLICATES folders)
    set(${result} ${folders} PARENT_SCOPE)
endfunction()

function(alphamu_choose_pybind11)
    file(STRINGS "${GNURADIO_EXTENSION}" wanted REGEX "__pybind11_internals_v[0-9]" LIMIT_COUNT 1)
    string(REGEX MATCH "__pybind11_internals_v[0-9A-Za-z_]*__" wanted "${wanted}")
    if(NOT wanted)
        message(FATAL_ERROR "${GNURADIO_EXTENSION} names no pybind11 registry.")
    endif()

    # pybind11 2.x also puts the compiler and its release in the name, although GCC and
    # Clang share their ABI. It lets a build state both, for this purpose.
    set(same_compiler "")
    if(wanted MATCHES "_v[0-9]+(_gcc|_clang)_[a-z]+(_cxxabi[0-9]+)__$")
        set(same_compiler "-DPYBIND11_COMPILER_TYPE=\"${CMAKE_MATCH_1}\""
                          "-DPYBIND11_BUILD_ABI=\"${CMAKE_MATCH_2}\"")
    endif()

    set(folders "${ALPHAMU_PYBIND11_INCLUDE_DIR}")
    if(NOT folders)
        alphamu_pybind11_candidates(folders)
    endif()
    set(tried "")
    foreach(folder IN LISTS folders)
        if(NOT EXISTS "${folder}/pybind11/pybind11.h")
            continue()
        endif()
        alphamu_registry_name(name "${folder}" ${same_compiler})
        if(name STREQUAL wanted)
            message(STATUS "Found the pybind11 that matches GNU Radio's: ${folder}")
            add_library(alphamu-pybind11 INTERFACE)
            target_include_directories(alphamu-pybind11 SYSTEM INTERFACE "${folder}")
            target_compile_definitions(alphamu-pybind11 INTERFACE ${same_compiler})
            return()
        endif()
        string(APPEND tried "  ${folder}: ${name}\n")
    endforeach()
    message(FATAL_ERROR
        "No pybind11 matches GNU Radio's, whose registry is ${wanted}. Tried:\n${tried}"
        "Install the pybind11 that GNU Radio was built with (pybind11-dev on Debian), "
        "or name its headers with -DALPHAMU_PYBIND11_INCLUDE_DIR=.")
endfunction()

alphamu_choose_pybind11()
