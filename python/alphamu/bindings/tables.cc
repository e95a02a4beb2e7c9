// SPDX-License-Identifier: GPL-3.0-or-later

// What the package's Python code needs of the C++ tables: tracks, profiles and defaults.

#include "arguments.h"
#include "parameters/catalogue.h"
#include "settings.h"

#include <pybind11/stl.h>

namespace gr::alphamu::python {
namespace {

track::column to_column(const char* name, py::handle value)
{
    if (value.is_none()) {
        return {};
    }
    const packed<double> array = to_array(name, value, "biuf");
    if (array.ndim() == 0 || array.shape(0) == 0) {
        throw py::value_error(std::string("the track's ") + name +
                              " must be an array with at least one row");
    }
    return { { array.data(), array.data() + array.size() },
             { array.shape() + 1, array.shape() + array.ndim() } };
}

track_table make_table(py::handle time,
                       py::handle gain_db,
                       py::handle delay,
                       py::handle freq_offset,
                       py::handle phase,
                       bool repeat)
{
    track::columns table{ to_column("time", to_vector("time", time, "biuf")).values,
                          to_column("gain_db", gain_db),
                          to_column("delay", delay),
                          to_column("freq_offset", freq_offset),
                          to_column("phase", phase),
                          repeat };
    const without_gil released;
    return { std::make_shared<const track>(std::move(table)) };
}

//! The arrays are read-only views, which keep the table alive.
py::dict columns_of(const py::object& self)
{
    const track::columns& table = self.cast<track_table>().held->table();
    const auto view = [&](const std::vector<double>& values,
                          std::vector<std::size_t> shape) {
        if (values.empty()) {
            return py::object(py::none());
        }
        shape.insert(shape.begin(), table.time.size());
        py::object array = py::array_t<double>(shape, values.data(), self);
        array.attr("flags").attr("writeable") = false;
        return array;
    };
    const auto of = [&](const track::column& column) {
        return view(column.values, column.shape);
    };
    return py::dict(py::arg("time") = view(table.time, {}),
                    py::arg("gain_db") = of(table.gain_db),
                    py::arg("delay") = of(table.delay),
                    py::arg("freq_offset") = of(table.freq_offset),
                    py::arg("phase") = of(table.phase),
                    py::arg("repeat") = table.repeat);
}

py::list profiles()
{
    py::list all;
    for (const std::string& name : profile_names()) {
        const profile_row& row = find_profile(name);
        const auto spread = row.unit == "spread" ? std::optional(1e-9) : std::nullopt;
        const selective_parameters own =
            resolved(selective_parameters(2, 1, 0, 1, named_profile(name, true, spread)));
        all.append(py::dict(py::arg("name") = name,
                            py::arg("source") = row.source,
                            py::arg("unit") = row.unit,
                            py::arg("delays") = std::vector<double>(row.delays),
                            py::arg("powers_db") = own.profile.powers_db,
                            py::arg("kappa") = own.kappa.of(0),
                            py::arg("los_doppler") = own.los_doppler.of(0),
                            py::arg("doppler") = own.profile.doppler_spread,
                            py::arg("spectrum") = own.spectrum));
    }
    return all;
}

py::dict resolve(const std::string& owner, const py::kwargs& given)
{
    const py::dict taken = ask("parameters", "taken_by", owner);
    if (taken.contains("n_tx")) {
        return parameters_of(read_values<mimo_parameters>(owner, {}, given), owner);
    }
    if (taken.contains("delays")) {
        return parameters_of(read_values<selective_parameters>(owner, {}, given), owner);
    }
    return parameters_of(read_values<parameters>(owner, {}, given), owner);
}

} // namespace

void bind_tables(py::module_& module)
{
    py::class_<track_table>(module, "_TrackTable")
        .def(py::init(&make_table),
             py::arg("time"),
             py::arg("gain_db") = py::none(),
             py::arg("delay") = py::none(),
             py::arg("freq_offset") = py::none(),
             py::arg("phase") = py::none(),
             py::arg("repeat") = false)
        .def("columns", columns_of);
    module.def("_profiles", profiles);
    module.def("_resolve", resolve);
}

} // namespace gr::alphamu::python
