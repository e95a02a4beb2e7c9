// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "gil.h"

#include <gnuradio/alphamu/parameters.h>
#include <gnuradio/alphamu/selective_parameters.h>
#include <pybind11/numpy.h>
#include <pybind11/pybind11.h>

#include <cstdint>
#include <limits>
#include <optional>
#include <string>
#include <vector>

/*
 * Python arguments to C++ values. pybind11's own conversions answer a negative seed or a
 * huge int with a list of signatures; these name the parameter instead.
 */
namespace gr::alphamu::python {

namespace py = pybind11;

//! Calls a function of one of the package's Python modules.
template <class... Arguments>
py::object ask(const char* module, const char* function, const Arguments&... arguments)
{
    const std::string name = std::string("gnuradio.alphamu.") + module;
    const auto checked = [](PyObject* result) {
        return result != nullptr ? py::reinterpret_steal<py::object>(result)
                                 : throw py::error_already_set();
    };
    const py::object callable = checked(outliving_exit([&] {
                                    return PyImport_ImportModule(name.c_str());
                                })).attr(function);
    const py::tuple all = py::make_tuple(arguments...);
    return checked(
        outliving_exit([&] { return PyObject_CallObject(callable.ptr(), all.ptr()); }));
}

[[noreturn]] inline void wrong_type(const char* name, const char* kind, py::handle value)
{
    throw py::type_error(
        py::str("{} must be {}, got {!r:.60}").format(name, kind, value));
}

inline bool is_text(py::handle value)
{
    return py::isinstance<py::str>(value) || py::isinstance<py::bytes>(value);
}

//! The range is left to validate(), which sees an int too large for a double as infinite.
inline double to_real(const char* name, py::handle value)
{
    // NumPy would drop an imaginary part with only a warning, and parse text.
    const py::object kind =
        py::getattr(py::getattr(value, "dtype", py::none()), "kind", py::str("f"));
    if (!py::str("biuf").contains(kind)) {
        wrong_type(name, "a real number", value);
    }
    const double number = PyFloat_AsDouble(value.ptr());
    if (PyErr_Occurred() == nullptr) {
        return number;
    }
    const bool too_large = PyErr_ExceptionMatches(PyExc_OverflowError) != 0;
    PyErr_Clear();
    if (!too_large) {
        wrong_type(name, "a real number", value);
    }
    constexpr double infinity = std::numeric_limits<double>::infinity();
    return value < py::int_(0) ? -infinity : infinity;
}

inline std::uint64_t
to_whole(const char* name, py::handle value, std::uint64_t low, std::uint64_t high)
{
    if (PyLong_CheckExact(value.ptr())) { // spares short gains() calls a Python call
        const std::uint64_t whole = PyLong_AsUnsignedLongLong(value.ptr());
        if (PyErr_Occurred() == nullptr && whole >= low && whole <= high) {
            return whole;
        }
        PyErr_Clear();
    }
    return ask("parameters", "check_whole", name, value, low, high).cast<std::uint64_t>();
}

//! One number or a sequence of them, one for each path.
inline per_path to_per_path(const char* name, py::handle value)
{
    const Py_ssize_t length = PySequence_Check(value.ptr()) != 0 && !is_text(value)
                                  ? PySequence_Size(value.ptr())
                                  : -1;
    if (length < 0) {
        PyErr_Clear(); // an array of no dimensions is a sequence without a length
        return to_real(name, value);
    }
    if (static_cast<std::size_t>(length) > selective_parameters::max_paths) {
        throw py::value_error(py::str("{} must list from 1 to {} paths, got {}")
                                  .format(name, selective_parameters::max_paths, length));
    }
    std::vector<double> numbers;
    for (const py::handle item : value) {
        numbers.push_back(to_real(name, item));
    }
    return numbers;
}

//! An array that C++ can read as it lies; any other is copied on conversion.
template <class Item>
using packed = py::array_t<Item,
                           py::array::c_style | py::array::forcecast |
                               py::detail::npy_api::NPY_ARRAY_ALIGNED_>;

//! An array whose dtype is of one of NumPy's `kinds`.
inline py::array to_array(const char* name, py::handle value, const std::string& kinds)
{
    py::array array = py::module_::import("numpy").attr("asarray")(value);
    if (kinds.find(array.dtype().kind()) == std::string::npos) {
        const bool real = kinds.find('c') == std::string::npos;
        wrong_type(name,
                   real ? "an array of real numbers" : "an array of numbers",
                   array.dtype());
    }
    return array;
}

//! The same, of one dimension.
inline py::array to_vector(const char* name, py::handle value, const std::string& kinds)
{
    py::array array = to_array(name, value, kinds);
    if (array.ndim() != 1) {
        throw py::value_error(py::str("{} must be one-dimensional, got shape {}")
                                  .format(name, array.attr("shape")));
    }
    return array;
}

} // namespace gr::alphamu::python
