// SPDX-License-Identifier: GPL-3.0-or-later
#include "settings.h"

#include "arguments.h"
#include "parameters/fields.h"

#include <pybind11/complex.h>
#include <pybind11/stl.h>

namespace gr::alphamu::python {
namespace {

//! Any value at all, in a form that a refusal can quote back.
std::string escaped(py::handle value)
{
    return py::str(value)
        .attr("encode")("unicode_escape")
        .cast<std::string>()
        .substr(0, 60);
}

void convert(const table::row& row, py::handle value, double& field)
{
    field = to_real(row.name, value);
}

void convert(const table::row& row, py::handle value, per_path& field)
{
    field =
        row.from_profile && value.is_none() ? per_path() : to_per_path(row.name, value);
    if (row.has_default && field.empty() && !value.is_none()) {
        throw py::value_error(std::string(row.name) +
                              " must be one value or one per path, got none");
    }
}

void convert(const table::row& row, py::handle value, std::optional<double>& field)
{
    field = value.is_none() ? std::nullopt : std::optional(to_real(row.name, value));
}

void convert(const table::row& row, py::handle value, correlation_spec& field)
{
    if (value.is_none()) {
        field = {};
        return;
    }
    if (py::isinstance<py::str>(value)) {
        field = escaped(value);
        return;
    }
    const py::object rows = ask("parameters", "check_matrix", row.name, value);
    field = py::isinstance<py::list>(rows) ? correlation_spec(rows.cast<matrix>())
                                           : rows.cast<double>();
}

void convert(const table::row& row, py::handle value, matrix& field)
{
    if (value.is_none()) {
        return;
    }
    const py::object rows = ask("parameters", "check_matrix", row.name, value);
    if (!py::isinstance<py::list>(rows) || py::len(rows) == 0) {
        wrong_type(row.name, "a matrix, given as a list of rows", value);
    }
    field = rows.cast<matrix>();
}

void convert(const table::row& /*row*/, py::handle value, track_ptr& field)
{
    field = value.is_none() ? nullptr
                            : ask("tracks", "_table_of", value).cast<track_table>().held;
}

//! Choices, flags and whole numbers have no range that depends on the rest.
template <class Field>
void convert(const table::row& row, py::handle value, Field& field)
{
    field = ask("parameters", "check_one", row.name, value).cast<Field>();
}

delay_profile read_profile(const py::dict& given, bool may_be_flat)
{
    const py::object name = given["profile"];
    const py::object delays = given["delays"];
    const py::object powers_db = given["powers_db"];
    bool normalize = true;
    convert(table::normalize, given["normalize"], normalize);
    std::optional<double> delay_spread;
    convert(table::delay_spread, given["delay_spread"], delay_spread);
    if (name.is_none()) {
        if ((may_be_flat || !given["track"].is_none()) && delays.is_none() &&
            powers_db.is_none()) {
            return { {}, {}, normalize, {}, delay_spread };
        }
        if (delays.is_none() || powers_db.is_none()) {
            throw py::value_error(
                "give either a profile, or delays together with powers_db, or a track");
        }
        const per_path listed = to_per_path("delays", delays);
        if (listed.empty()) { // which C++ would take for a flat MIMO channel
            throw py::value_error(py::str("delays must list from 1 to {} paths, got 0")
                                      .format(limits::max_paths));
        }
        return {
            listed, to_per_path("powers_db", powers_db), normalize, {}, delay_spread
        };
    }
    if (!delays.is_none() || !powers_db.is_none()) {
        throw py::value_error("give either a profile or delays with powers_db, not both");
    }
    return named_profile(escaped(name), normalize, delay_spread);
}

template <class Value>
py::object to_python(const Value& value)
{
    return py::cast(value);
}

py::object to_python(const per_path& list)
{
    return list.size() <= 1 ? py::cast(list.of(0)) : py::cast(std::vector<double>(list));
}

py::object to_python(const correlation_spec& given) { return py::cast(given.value); }

py::object to_python(const matrix& rows)
{
    return rows.empty() ? py::none() : py::cast(rows);
}

py::object to_python(const track_ptr& given)
{
    return given ? ask("tracks", "_track_of", track_table{ given }) : py::none();
}

py::object to_python(const delay_profile& profile)
{
    return profile.name.empty() ? py::none() : py::cast(profile.name);
}

template <class Values>
constexpr bool has_paths = std::is_base_of_v<selective_parameters, Values>;

template <class Values>
Values blank()
{
    if constexpr (has_paths<Values>) {
        return { 0, 0, 0, 0, {} };
    } else {
        return { 0, 0, 0 };
    }
}

} // namespace

template <class Values>
Values
read_values(const std::string& owner, const py::args& args, const py::kwargs& kwargs)
{
    const py::dict given = ask("parameters", "bind", owner, args, kwargs);
    auto values = blank<Values>();
    if constexpr (has_paths<Values>) {
        values.profile = read_profile(given, std::is_same_v<Values, mimo_parameters>);
        if (given["doppler"].is_none()) {
            given["doppler"] = profile_doppler(values.profile);
        }
        if (given["spectrum"].is_none()) {
            given.attr("pop")("spectrum");
        }
    }
    for_each_field(values, [&](const table::row& row, auto& field) {
        if constexpr (!std::is_same_v<decltype(field), delay_profile&>) {
            if (given.contains(row.name)) {
                if (row.per_path && !has_paths<Values>) {
                    to_real(row.name, given[row.name]); // which refuses a list
                }
                convert(row, given[row.name], field);
            }
        }
    });
    return resolved(std::move(values));
}

void warn_of(const std::vector<std::string>& found, const std::vector<std::string>& known)
{
    for (const std::string& each : found) {
        if (std::find(known.begin(), known.end(), each) == known.end() &&
            outliving_exit(
                [&] { return PyErr_WarnEx(PyExc_UserWarning, each.c_str(), 1); }) != 0) {
            throw py::error_already_set();
        }
    }
}

template <class Changes>
Changes read_changes(const py::dict& given)
{
    Changes wanted;
    for_each_field(wanted, [&](const table::row& row, auto& field) {
        if (given.contains(row.name) && !py::ellipsis().is(py::object(given[row.name]))) {
            using value = typename std::decay_t<decltype(field)>::value_type;
            convert(row, given[row.name], field.emplace(value()));
        }
    });
    return wanted;
}

template <class Values>
py::object parameter_of(const Values& values, const std::string& name)
{
    py::object found;
    const auto look = [&](const table::row& row, const auto& field) {
        if (name == row.name) {
            found = to_python(field);
        }
    };
    for_each_field(values, look);
    if constexpr (has_paths<Values>) {
        for_each_field(values.profile, look);
    }
    return found;
}

template <class Values>
py::dict parameters_of(const Values& values, const std::string& owner)
{
    py::dict all;
    for (const py::handle name : ask("parameters", "taken_by", owner)) {
        all[name] = parameter_of(values, py::str(name));
    }
    return all;
}

template py::dict parameters_of(const parameters&, const std::string&);
template py::dict parameters_of(const selective_parameters&, const std::string&);
template py::dict parameters_of(const mimo_parameters&, const std::string&);
template parameters read_values(const std::string&, const py::args&, const py::kwargs&);
template selective_parameters
read_values(const std::string&, const py::args&, const py::kwargs&);
template mimo_parameters
read_values(const std::string&, const py::args&, const py::kwargs&);
template changes read_changes(const py::dict&);
template selective_changes read_changes(const py::dict&);
template py::object parameter_of(const parameters&, const std::string&);
template py::object parameter_of(const selective_parameters&, const std::string&);
template py::object parameter_of(const mimo_parameters&, const std::string&);

} // namespace gr::alphamu::python
