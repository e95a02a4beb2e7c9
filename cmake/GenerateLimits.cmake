# SPDX-License-Identifier: GPL-3.0-or-later

# Writes the ranges and option names of `json_file` as C++ constants.
function(alphamu_generate_limits json_file header)
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "${json_file}")
    file(READ "${json_file}" json)
    set(constants "")

    alphamu_json_keys(names "${json}" ranges)
    foreach(name IN LISTS names)
        string(JSON low GET "${json}" ranges ${name} 0)
        string(JSON high GET "${json}" ranges ${name} 1)
        string(APPEND constants "constexpr double ${name}_min = ${low};\n"
                                "constexpr double ${name}_max = ${high};\n")
    endforeach()

    alphamu_json_keys(names "${json}" choices)
    foreach(name IN LISTS names)
        string(JSON count LENGTH "${json}" choices ${name})
        string(JSON values GET "${json}" choices ${name})
        string(REGEX MATCHALL "\"[^\"]*\"" values "${values}")
        list(JOIN values ", " values)
        string(APPEND constants
               "constexpr std::array<std::string_view, ${count}> ${name}_names{ ${values} };\n")
    endforeach()

    alphamu_json_keys(names "${json}")
    foreach(name IN LISTS names)
        string(JSON type TYPE "${json}" ${name})
        if(type STREQUAL "NUMBER")
            string(JSON value GET "${json}" ${name})
            string(APPEND constants "constexpr double ${name} = ${value};\n")
        endif()
    endforeach()

    configure_file("${CMAKE_CURRENT_FUNCTION_LIST_DIR}/limits_generated.h.in" "${header}" @ONLY)
endfunction()

# Lists the keys of the object that the remaining arguments lead to.
function(alphamu_json_keys result json)
    string(JSON count LENGTH "${json}" ${ARGN})
    math(EXPR last "${count} - 1")
    set(keys "")
    foreach(index RANGE ${last})
        string(JSON key MEMBER "${json}" ${ARGN} ${index})
        list(APPEND keys ${key})
    endforeach()
    set(${result} ${keys} PARENT_SCOPE)
endfunction()
