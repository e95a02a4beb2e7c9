// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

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

//! The module that checks whole numbers and option names for the Python code too.
inline py::module_ checks() { return py::module_::import("gnuradio.alphamu.parameters"); }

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

inline std::optional<double> to_r_hat(const char* name, py::handle value)
{
    return value.is_none() ? std::nullopt : std::optional(to_real(name, value));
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
    return checks().attr("check_whole")(name, value, low, high).cast<std::uint64_t>();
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

inline options to_options(py::handle r_hat,
                          py::handle seed,
                          py::handle method,
                          py::handle phase,
                          py::handle mixture,
                          py::handle window,
                          py::handle spectrum)
{
    const py::module_ module = checks();
    const auto choice = [&module](const char* name, py::handle value) {
        return module.attr("check_choice")(name, value).cast<std::string>();
    };
    const auto [shortest, longest] =
        module.attr("RANGES")["window"].cast<std::pair<std::uint64_t, std::uint64_t>>();

    options rest;
    rest.r_hat = to_r_hat("r_hat", r_hat);
    rest.seed = seed.is_none() ? std::nullopt
                               : std::optional(to_whole("seed", seed, 0, UINT64_MAX));
    rest.method = choice("method", method);
    rest.phase = choice("phase", phase);
    rest.mixture = choice("mixture", mixture);
    rest.window =
        static_cast<std::int64_t>(to_whole("window", window, shortest, longest));
    rest.spectrum = choice("spectrum", spectrum);
    return rest;
}

inline delay_profile
to_profile(py::handle name, py::handle delays, py::handle powers_db, py::handle normalize)
{
    if (!normalize.equal(py::bool_(true)) && !normalize.equal(py::bool_(false))) {
        wrong_type("normalize", "True or False", normalize);
    }
    const bool scaled = normalize.equal(py::bool_(true));
    if (name.is_none()) {
        if (delays.is_none() || powers_db.is_none()) {
            throw py::value_error(
                "give either a profile, or delays together with powers_db");
        }
        return { to_per_path("delays", delays),
                 to_per_path("powers_db", powers_db),
                 scaled };
    }
    if (!delays.is_none() || !powers_db.is_none()) {
        throw py::value_error("give either a profile or delays with powers_db, not both");
    }
    // Escaped, so that any value at all can be quoted back in the refusal.
    const py::object text = py::str(name).attr("encode")("unicode_escape");
    return named_profile(text.cast<std::string>(), scaled);
}

//! A one-dimensional array whose dtype is of one of NumPy's `kinds`.
inline py::array to_vector(const char* name, py::handle value, const std::string& kinds)
{
    py::array array = py::module_::import("numpy").attr("asarray")(value);
    if (kinds.find(array.dtype().kind()) == std::string::npos) {
        const bool real = kinds.find('c') == std::string::npos;
        wrong_type(name,
                   real ? "an array of real numbers" : "an array of numbers",
                   array.dtype());
    }
    if (array.ndim() != 1) {
        throw py::value_error(py::str("{} must be one-dimensional, got shape {}")
                                  .format(name, array.attr("shape")));
    }
    return array;
}

} // namespace gr::alphamu::python
