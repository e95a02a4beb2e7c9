// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "arguments.h"
#include "channel/cautions.h"
#include "settings.h"
#include "support/interrupt.h"

#include <string>
#include <utility>

/*
 * The constructors, getters and setters that blocks and faders have in common. They work
 * on any class with values() and update(). Arguments are matched here, because pybind11
 * would answer a mistyped keyword with a list of untyped signatures.
 */
namespace gr::alphamu::python {

//! A docstring in the form from which Python's inspect.signature() reads a signature.
inline std::string
signed_doc(const std::string& name, const std::string& arguments, const std::string& text)
{
    return name + "(" + arguments + ")\n--\n\n" + text;
}

//! The argument of a function that takes one, by position or by name.
inline py::object only_argument(const std::string& function,
                                const std::string& name,
                                const py::args& args,
                                const py::kwargs& kwargs)
{
    if (args.size() + kwargs.size() == 1 && (kwargs.empty() || kwargs.contains(name))) {
        return kwargs.empty() ? py::object(args[0]) : py::object(kwargs[name.c_str()]);
    }
    ask("parameters", "check_keywords", function, kwargs, py::make_tuple(name));
    throw py::type_error(function + "() takes one argument, " + name);
}

//! Adds a method of no arguments.
template <class Class, class Function>
void define(Class& cls,
            const std::string& name,
            const Function& function,
            const std::string& text)
{
    cls.def(name.c_str(), function, signed_doc(name, "self", text).c_str());
}

//! Adds a method of one argument.
template <class Class, class Function>
void define(Class& cls,
            const std::string& name,
            const std::string& argument,
            Function function,
            const std::string& text)
{
    cls.def(
        name.c_str(),
        [=](typename Class::type& self, const py::args& args, const py::kwargs& kwargs) {
            return function(self, only_argument(name, argument, args, kwargs));
        },
        signed_doc(name, "self, " + argument, text).c_str());
}

//! Adds a function of two arguments.
template <class Function>
void define_function(py::module_& module,
                     const char* name,
                     const char* first,
                     const char* second,
                     Function function,
                     const char* text)
{
    module.def(
        name,
        [=](const py::args& args, const py::kwargs& kwargs) {
            const py::list given = ask("parameters",
                                       "in_order",
                                       name,
                                       py::make_tuple(first, second),
                                       args,
                                       kwargs);
            return function(given[0], given[1]);
        },
        signed_doc(name, first + std::string(", ") + second, text).c_str());
}

template <class... Arguments>
std::string described(const char* function, const Arguments&... arguments)
{
    return py::str(ask("_descriptions", function, arguments...));
}

//! Waits for the engine's lock without holding up other Python threads.
template <class Self>
auto values_without_gil(const Self& self)
{
    const without_gil released;
    return self.values();
}

template <class Changes, class Self>
void update_from(Self& self, const py::dict& given)
{
    const auto wanted = read_changes<Changes>(given);
    const bool telling = may_bring_cautions(wanted);
    std::vector<std::string> before;
    std::vector<std::string> after;
    {
        const without_gil released;
        const interruptible by_ctrl_c([&] { released.check_signals(); });
        before = telling ? cautions(self.values()) : before;
        self.update(wanted);
        after = telling ? cautions(self.values()) : after;
    }
    warn_of(after, before);
}

template <class Changes, class Class>
void define_changes(Class& cls, const std::string& owner)
{
    using self_type = typename Class::type;
    const py::dict live = ask("parameters", "live_in", owner);
    for (const auto& entry : live) {
        const std::string name = py::str(entry.first);
        const auto set = [name](self_type& self, const py::object& value) {
            if (value.is(py::ellipsis())) {
                wrong_type(name.c_str(), "a real number", value);
            }
            update_from<Changes>(self, py::dict(py::arg(name.c_str()) = value));
        };
        define(cls, "set_" + name, name, set, described("setter_doc", name));
    }
    cls.def(
        "update",
        [live](self_type& self, const py::args& args, const py::kwargs& given) {
            if (!args.empty()) {
                throw py::type_error("update() takes its arguments by name");
            }
            for (const auto& entry : given) {
                if (!live.contains(entry.first)) {
                    ask("parameters", "check_keywords", "update", given, live);
                }
            }
            update_from<Changes>(self, given);
        },
        signed_doc("update",
                   described("update_signature", owner),
                   "Change several parameters at one sample: all of them, or none.")
            .c_str());
}

//! Adds all that the table gives the class. `make` builds an object from its values.
template <class Changes, class Class, class Make>
void define_parameters(Class& cls, Make make, const char* summary)
{
    using self_type = typename Class::type;
    using values = decltype(std::declval<self_type>().values());
    const std::string owner = py::str(cls.attr("__name__"));
    cls.doc() = described("class_doc", owner, summary);
    cls.def(py::init([owner, make](const py::args& args, const py::kwargs& kwargs) {
                const auto given = read_values<values>(owner, args, kwargs);
                decltype(make(given)) made;
                std::vector<std::string> found;
                {
                    const without_gil released;
                    const interruptible by_ctrl_c([&] { released.check_signals(); });
                    made = make(given);
                    found = cautions(given);
                }
                warn_of(found);
                return made;
            }),
            signed_doc("__init__",
                       described("constructor_signature", owner),
                       "See the class for the parameters.")
                .c_str());

    for (const py::handle key : ask("parameters", "taken_by", owner)) {
        const std::string name = py::str(key);
        const auto get = [name](const self_type& self) {
            return parameter_of(values_without_gil(self), name);
        };
        define(cls, name, get, described("getter_doc", name));
    }
    define_changes<Changes>(cls, owner);
}

template <class Class>
void define_latency(Class& cls)
{
    define(
        cls,
        "latency",
        [](const typename Class::type& self) { return self.latency(); },
        "The fixed delay of the filters, in samples.");
}

} // namespace gr::alphamu::python
