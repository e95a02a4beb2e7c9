// SPDX-License-Identifier: GPL-3.0-or-later
#include "settings.h"

#include "arguments.h"
#include "parameters/fields.h"

#include <pybind11/stl.h>

namespace gr::alphamu::python {
namespace {

void convert(const table::row& row, py::handle value, double& field)
{
    field = to_real(row.name, value);
}

void convert(const table::row& row, py::handle value, per_path& field)
{
    field = to_per_path(row.name, value);
}

void convert(const table::row& row, py::handle value, std::optional<double>& field)
{
    field = value.is_none() ? std::nullopt : std::optional(to_real(row.name, value));
}

//! Choices, flags and whole numbers have no range that depends on the rest.
template <class Field>
void convert(const table::row& row, py::handle value, Field& field)
{
    field = ask("parameters", "check_one", row.name, value).cast<Field>();
}

delay_profile read_profile(const py::dict& given)
{
    const py::object name = given["profile"];
    const py::object delays = given["delays"];
    const py::object powers_db = given["powers_db"];
    bool normalize = true;
    convert(table::normalize, given["normalize"], normalize);
    if (name.is_none()) {
        if (delays.is_none() || powers_db.is_none()) {
            throw py::value_error(
                "give either a profile, or delays together with powers_db");
        }
        return { to_per_path("delays", delays),
                 to_per_path("powers_db", powers_db),
                 normalize };
    }
    if (!delays.is_none() || !powers_db.is_none()) {
        throw py::value_error("give either a profile or delays with powers_db, not both");
    }
    // Escaped, so that any value at all can be quoted back in the refusal.
    const py::object text = py::str(name).attr("encode")("unicode_escape");
    return named_profile(text.cast<std::string>(), normalize);
}

template <class Value>
py::object to_python(const Value& value)
{
    return py::cast(value);
}

py::object to_python(const per_path& list)
{
    return list.size() == 1 ? py::cast(list.front())
                            : py::cast(std::vector<double>(list));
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
    for_each_field(values, [&](const table::row& row, auto& field) {
        if constexpr (std::is_same_v<decltype(field), delay_profile&>) {
            field = read_profile(given);
        } else if (given.contains(row.name)) {
            convert(row, given[row.name], field);
        }
    });
    return values;
}

template <class Changes>
Changes read_changes(const py::dict& given)
{
    Changes wanted;
    for_each_field(wanted, [&](const table::row& row, auto& field) {
        if (given.contains(row.name) && !py::ellipsis().is(py::object(given[row.name]))) {
            convert(row, given[row.name], field.emplace(0.0));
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

template parameters read_values(const std::string&, const py::args&, const py::kwargs&);
template selective_parameters
read_values(const std::string&, const py::args&, const py::kwargs&);
template changes read_changes(const py::dict&);
template selective_changes read_changes(const py::dict&);
template py::object parameter_of(const parameters&, const std::string&);
template py::object parameter_of(const selective_parameters&, const std::string&);

} // namespace gr::alphamu::python
