# SPDX-License-Identifier: GPL-3.0-or-later
#
# Finds the Python that imports GNU Radio, which need not be the first on PATH. Sets
# FindPython's results, and GNURADIO_EXTENSION to the file of GNU Radio's own bindings.

function(alphamu_gnuradio_extension result python)
    set(probe "from gnuradio.gr import gr_python; print(gr_python.__file__)")
    # pip's isolated builds hide the system's packages through PYTHONPATH; -E undoes that.
    foreach(flags IN ITEMS "-B" "-BE")
        execute_process(
            COMMAND "${python}" ${flags} -c "${probe}"
            OUTPUT_VARIABLE extension OUTPUT_STRIP_TRAILING_WHITESPACE
            RESULT_VARIABLE failed ERROR_QUIET)
        if(NOT failed)
            set(${result} "${extension}" PARENT_SCOPE)
            return()
        endif()
    endforeach()
    set(${result} "" PARENT_SCOPE)
endfunction()

function(alphamu_choose_python)
    if(Python_EXECUTABLE)
        set(candidates "${Python_EXECUTABLE}")
    elseif(PYTHON_EXECUTABLE)
        set(candidates "${PYTHON_EXECUTABLE}")
    else()
        cmake_path(CONVERT "$ENV{PATH}:/usr/bin" TO_CMAKE_PATH_LIST candidates)
        list(TRANSFORM candidates APPEND "/python3")
        list(REMOVE_DUPLICATES candidates)
    endif()

    set(tried "")
    foreach(python IN LISTS candidates)
        if(IS_ABSOLUTE "${python}" AND NOT EXISTS "${python}")
            continue()
        endif()
        alphamu_gnuradio_extension(extension "${python}")
        if(extension)
            set(Python_EXECUTABLE "${python}" CACHE FILEPATH "The Python that imports gnuradio")
            set(GNURADIO_EXTENSION "${extension}" PARENT_SCOPE)
            return()
        endif()
        string(APPEND tried "  ${python}\n")
    endforeach()
    message(FATAL_ERROR
        "No Python here can import gnuradio. Tried:\n${tried}"
        "Install GNU Radio 3.10, or name its interpreter with -DPython_EXECUTABLE=. "
        "For pip, make the venv with that interpreter and --system-site-packages.")
endfunction()

alphamu_choose_python()
find_package(Python 3.10 REQUIRED COMPONENTS Interpreter Development.Module
             OPTIONAL_COMPONENTS Development.Embed)
