// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/alphamu/mimo_parameters.h>
#include <pybind11/pybind11.h>

#include <string>
#include <vector>

// The structs of parameters, to and from Python. The table drives all of it.
namespace gr::alphamu::python {

namespace py = pybind11;

//! The Python type _TrackTable, which gnuradio.alphamu.Track wraps.
struct track_table {
    track_ptr held;
};

//! Reads, checks and resolves the arguments of the constructor of the class `owner`.
template <class Values>
Values
read_values(const std::string& owner, const py::args& args, const py::kwargs& kwargs);

//! Reads keywords that name live parameters. An ellipsis changes nothing.
template <class Changes>
Changes read_changes(const py::dict& given);

//! Issues cautions() as Python warnings, but for those that the user has had already.
void warn_of(const std::vector<std::string>& found,
             const std::vector<std::string>& known = {});

template <class Values>
py::object parameter_of(const Values& values, const std::string& name);

//! What each getter of the class `owner` would return.
template <class Values>
py::dict parameters_of(const Values& values, const std::string& owner);

} // namespace gr::alphamu::python
