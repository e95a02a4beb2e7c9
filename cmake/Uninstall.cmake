# SPDX-License-Identifier: GPL-3.0-or-later
#
# Run in the build folder. Removes what the last install wrote, the bytecode that Python
# added since, and this module's folders once they are empty: an empty gnuradio/alphamu
# would still import.
cmake_minimum_required(VERSION 3.21)

if(NOT EXISTS install_manifest.txt)
    message(FATAL_ERROR "Nothing was installed from this build folder.")
endif()
file(STRINGS install_manifest.txt files ENCODING UTF-8)
list(TRANSFORM files PREPEND "$ENV{DESTDIR}")

set(folders "")
foreach(file IN LISTS files)
    message(STATUS "Uninstalling: ${file}")
    file(REMOVE "${file}")
    if(EXISTS "${file}")
        message(FATAL_ERROR "Could not remove ${file}. Does it need sudo?")
    endif()
    if(file MATCHES "^(.*/(gnuradio/alphamu|examples/alphamu|cmake/gnuradio-alphamu))/")
        cmake_path(GET file PARENT_PATH folder)
        list(APPEND folders "${folder}")
    endif()
endforeach()

list(REMOVE_DUPLICATES folders)
list(SORT folders ORDER DESCENDING)
foreach(folder IN LISTS folders)
    file(REMOVE_RECURSE "${folder}/__pycache__")
    execute_process(COMMAND rmdir "${folder}" ERROR_QUIET)
endforeach()
