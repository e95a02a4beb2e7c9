// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "arguments.h"
#include "docstrings.h"

#include <gnuradio/alphamu/selective_fader.h>
#include <pybind11/stl.h>

#include <string>
#include <utility>

/*
 * The constructors, getters and setters that blocks and faders have in common. They work
 * on any class with values() and update().
 */
namespace gr::alphamu::python {

//! Adds a method of no arguments.
template <class Class, class Function>
void define(Class& cls, const char* name, const Function& function, const char* text)
{
    cls.def(name, function, signed_doc(name, "self", text).c_str());
}

//! Adds a method of one argument.
template <class Class, class Function>
void define(Class& cls,
            const char* name,
            const char* argument,
            const Function& function,
            const char* text)
{
    cls.def(name,
            function,
            py::arg(argument),
            signed_doc(name, std::string("self, ") + argument, text).c_str());
}

//! Adds __init__ with the usual arguments, and `own` ones before the options.
template <class Class, class Factory, class... Own>
void define_init(Class& cls,
                 const Factory& factory,
                 const std::string& own_arguments,
                 const std::string& text,
                 const Own&... own)
{
    const options usual;
    const std::string arguments =
        "self, alpha, mu, doppler, samp_rate=1.0, *, " + own_arguments + option_arguments;
    cls.doc() = text + errors_doc;
    cls.def(
        py::init(factory),
        py::arg("alpha"),
        py::arg("mu"),
        py::arg("doppler"),
        py::arg("samp_rate") = 1.0,
        py::kw_only(),
        own...,
        py::arg("r_hat") = usual.r_hat,
        py::arg("seed") = usual.seed,
        py::arg("method") = usual.method,
        py::arg("phase") = usual.phase,
        py::arg("mixture") = usual.mixture,
        py::arg("window") = usual.window,
        py::arg("spectrum") = usual.spectrum,
        signed_doc("__init__", arguments, "See the class for the parameters.").c_str());
}

//! `make` takes `parameters`.
template <class Class, class Make>
void define_flat_init(Class& cls, Make make, const std::string& summary)
{
    const auto factory = [make](py::handle alpha,
                                py::handle mu,
                                py::handle doppler,
                                py::handle samp_rate,
                                py::handle r_hat,
                                py::handle seed,
                                py::handle method,
                                py::handle phase,
                                py::handle mixture,
                                py::handle window,
                                py::handle spectrum) {
        return make(parameters{
            to_real("alpha", alpha),
            to_real("mu", mu),
            to_real("doppler", doppler),
            to_real("samp_rate", samp_rate),
            to_options(r_hat, seed, method, phase, mixture, window, spectrum) });
    };
    define_init(cls, factory, "", summary + parameters_doc);
}

//! `make` takes `selective_parameters`.
template <class Class, class Make>
void define_selective_init(Class& cls, Make make, const std::string& summary)
{
    const auto factory = [make](py::handle alpha,
                                py::handle mu,
                                py::handle doppler,
                                py::handle samp_rate,
                                py::handle profile,
                                py::handle delays,
                                py::handle powers_db,
                                py::handle normalize,
                                py::handle r_hat,
                                py::handle seed,
                                py::handle method,
                                py::handle phase,
                                py::handle mixture,
                                py::handle window,
                                py::handle spectrum) {
        return make(selective_parameters{
            to_per_path("alpha", alpha),
            to_per_path("mu", mu),
            to_real("doppler", doppler),
            to_real("samp_rate", samp_rate),
            to_profile(profile, delays, powers_db, normalize),
            to_options(r_hat, seed, method, phase, mixture, window, spectrum) });
    };
    define_init(cls,
                factory,
                "profile=None, delays=None, powers_db=None, normalize=True, ",
                summary + parameters_doc + paths_doc,
                py::arg("profile") = py::none(),
                py::arg("delays") = py::none(),
                py::arg("powers_db") = py::none(),
                py::arg("normalize") = true);
}

template <class Class>
using values_of = decltype(std::declval<typename Class::type>().values());

template <class Value>
py::object to_python(const Value& value)
{
    return py::cast(value);
}

inline py::object to_python(const per_path& list)
{
    return list.size() == 1 ? py::cast(list.front())
                            : py::cast(std::vector<double>(list));
}

//! Waits for the engine's lock without holding up other Python threads.
template <class Self>
auto values_without_gil(const Self& self)
{
    const py::gil_scoped_release released;
    return self.values();
}

template <class Class, class Owner, class Value>
void define_getter(Class& cls, const char* name, Value Owner::*field, const char* text)
{
    const auto get = [field](const typename Class::type& self) {
        const auto values = values_without_gil(self);
        if constexpr (std::is_same_v<Owner, delay_profile>) {
            return to_python(values.profile.*field);
        } else {
            return to_python(values.*field);
        }
    };
    define(cls, name, get, text);
}

template <class Class, class Changes, class Value>
void define_setter(Class& cls,
                   const char* name,
                   std::optional<Value> Changes::*field,
                   Value (*convert)(const char*, py::handle),
                   const char* text)
{
    const auto set = [name, field, convert](typename Class::type& self,
                                            py::handle value) {
        Changes wanted;
        (wanted.*field).emplace(convert(name, value));
        const py::gil_scoped_release released;
        self.update(wanted);
    };
    define(cls, (std::string("set_") + name).c_str(), name, set, text);
}

template <class Changes, class Class, class Shape>
void define_update(Class& cls, Shape (*to_shape)(const char*, py::handle))
{
    const auto update = [to_shape](typename Class::type& self,
                                   py::handle alpha,
                                   py::handle mu,
                                   py::handle doppler,
                                   py::handle samp_rate,
                                   py::handle r_hat) {
        // None is a value of r_hat, so an argument left out is an ellipsis.
        const auto given = [](const char* name, py::handle value, auto convert) {
            return value.is(py::ellipsis()) ? std::nullopt
                                            : std::make_optional(convert(name, value));
        };
        const Changes wanted{ given("alpha", alpha, to_shape),
                              given("mu", mu, to_shape),
                              given("doppler", doppler, to_real),
                              given("samp_rate", samp_rate, to_real),
                              given("r_hat", r_hat, to_r_hat) };
        const py::gil_scoped_release released;
        self.update(wanted);
    };
    cls.def(
        "update",
        update,
        py::kw_only(),
        py::arg("alpha") = py::ellipsis(),
        py::arg("mu") = py::ellipsis(),
        py::arg("doppler") = py::ellipsis(),
        py::arg("samp_rate") = py::ellipsis(),
        py::arg("r_hat") = py::ellipsis(),
        signed_doc("update",
                   "self, *, alpha=..., mu=..., doppler=..., samp_rate=..., r_hat=...",
                   "Change several parameters at one sample: all of them, or none.")
            .c_str());
}

//! `to_shape` converts an alpha or a mu.
template <class Changes, class Class, class Shape>
void define_controls(Class& cls, Shape (*to_shape)(const char*, py::handle))
{
    using values = values_of<Class>;
    define_getter(cls, "alpha", &values::alpha, "The nonlinearity alpha.");
    define_getter(cls, "mu", &values::mu, "The number of clusters mu.");
    define_getter(cls,
                  "doppler",
                  &values::doppler,
                  "The maximum Doppler shift, in the unit of samp_rate.");
    define_getter(cls, "samp_rate", &values::samp_rate, "The sample rate.");
    define_getter(cls,
                  "r_hat",
                  &values::r_hat,
                  "The alpha-root mean, or None while the mean power is held at 1.");
    define_getter(cls, "seed", &values::seed, "The seed, also if it was drawn.");
    define_getter(cls, "method", &values::method, "The name of the method.");
    define_getter(cls, "phase", &values::phase, "The name of the phase model.");
    define_getter(cls, "mixture", &values::mixture, "The name of the mixture rule.");
    define_getter(cls,
                  "window",
                  &values::window,
                  "The length of a rank block, in Doppler periods.");
    define_getter(
        cls, "spectrum", &values::spectrum, "The name of the Doppler spectrum.");

    define_update<Changes>(cls, to_shape);
    define_setter(cls, "alpha", &Changes::alpha, to_shape, "Ramp to a new alpha.");
    define_setter(cls, "mu", &Changes::mu, to_shape, "Ramp to a new mu.");
    define_setter(cls,
                  "doppler",
                  &Changes::doppler,
                  to_real,
                  "Change the speed of the fading from the next sample on.");
    define_setter(cls,
                  "samp_rate",
                  &Changes::samp_rate,
                  to_real,
                  "Change the sample rate, keeping the Doppler shift and any delays.");
    define_setter(cls,
                  "r_hat",
                  &Changes::r_hat,
                  to_r_hat,
                  "Ramp to a new r_hat, or with None to unit mean power.");
}

template <class Class>
void define_selective_controls(Class& cls)
{
    define_controls<selective_changes>(cls, to_per_path);
    define_getter(cls, "delays", &delay_profile::delays, "Each path's delay in seconds.");
    define_getter(cls,
                  "powers_db",
                  &delay_profile::powers_db,
                  "Each path's power in dB, before any normalisation.");
    define_getter(cls,
                  "normalize",
                  &delay_profile::normalize,
                  "Whether the powers are scaled to add up to 1.");
    define(
        cls,
        "latency",
        [](const typename Class::type&) { return selective_fader::latency(); },
        "The fixed delay of the filters, in samples.");
}

} // namespace gr::alphamu::python
