// SPDX-License-Identifier: GPL-3.0-or-later
#include "members.h"
#include "parameters/fields.h"
#include "sliced.h"

#include <gnuradio/alphamu/fader.h>
#include <gnuradio/alphamu/mimo_fader.h>
#include <gnuradio/alphamu/selective_fader.h>
#include <pybind11/complex.h>
#include <pybind11/stl.h>

#include <unistd.h>
#include <complex>
#include <memory>

namespace gr::alphamu::python {
namespace {

using sample = std::complex<float>;
using shape = std::vector<py::ssize_t>;

//! A larger array would be granted by the system, and the process killed as it fills.
template <class Item>
std::uint64_t most_that_fit()
{
    static const auto memory = static_cast<std::uint64_t>(sysconf(_SC_PHYS_PAGES)) *
                               static_cast<std::uint64_t>(sysconf(_SC_PAGESIZE));
    return memory / sizeof(Item);
}

//! An array with that shape, then n, then any `columns`, and a pointer to where n begins.
template <class Item>
struct rows {
    rows(shape outer,
         const char* name,
         py::handle length,
         std::optional<py::ssize_t> columns = std::nullopt)
        : width(columns.value_or(1))
    {
        for (const py::ssize_t size : outer) {
            count *= size;
        }
        n = to_whole(name,
                     length,
                     0,
                     most_that_fit<Item>() / count / std::max<std::size_t>(width, 1));
        outer.push_back(static_cast<py::ssize_t>(n));
        if (columns) {
            outer.push_back(*columns);
        }
        array = packed<Item>(outer);
        first = array.mutable_data();
    }

    std::vector<Item*> from(std::uint64_t start) const
    {
        std::vector<Item*> all;
        for (std::size_t k = 0; k < count; ++k) {
            all.push_back(first + (k * n + start) * width);
        }
        return all;
    }

    std::size_t width;
    std::size_t count = 1;
    std::uint64_t n = 0;
    packed<Item> array;
    Item* first = nullptr;
};

packed<float> envelope(sliced<fader>& self, py::handle count)
{
    const rows<float> out({}, "n", count);
    self.in_slices(out.n, [&](std::uint64_t start, std::uint64_t length) {
        self.envelope(out.first + start, length);
    });
    return out.array;
}

//! The axes of a fader's links and then, if asked for, that of its paths.
template <class Engine>
shape axes_of(const Engine& self, bool with_paths)
{
    shape axes;
    if constexpr (!std::is_base_of_v<fader, Engine>) {
        const auto values = values_without_gil(self);
        if constexpr (std::is_base_of_v<mimo_fader, Engine>) {
            axes = { values.n_rx, values.n_tx };
        }
        if (with_paths) {
            axes.push_back(std::max<py::ssize_t>(values.profile.delays.size(), 1));
        }
    }
    return axes;
}

//! The limit of a call, which the fader cannot apply to a count that reaches it in
//! slices.
std::uint64_t longest_skip(const basic_fader& self)
{
    const without_gil released;
    return self.longest_skip();
}

std::uint64_t to_step(const basic_fader& self, py::handle step, std::uint64_t n)
{
    if (PyLong_CheckExact(step.ptr()) && step.equal(py::int_(1))) {
        return 1;
    }
    return to_whole("step", step, 1, longest_skip(self) / std::max<std::uint64_t>(n, 1));
}

//! How many results to begin with, so that Ctrl-C is heard soon whatever each one costs.
std::uint64_t
first_slice(const basic_fader& self, std::uint64_t step, std::size_t values_each)
{
    const bool walks = step != 1 && longest_skip(self) < std::uint64_t{ 1 } << 59;
    return walks ? 1 : std::clamp<std::size_t>((1U << 22) / (values_each + 1), 1, 8192);
}

template <class Engine>
packed<sample> gains(sliced<Engine>& self, const py::list& given)
{
    const rows<sample> out(axes_of(self, true), "n", given[0]);
    const std::uint64_t step = to_step(self, given[1], out.n);
    const auto fill = [&](std::uint64_t start, std::uint64_t length) {
        if constexpr (std::is_same_v<Engine, fader>) {
            self.gains(out.first + start, length, step);
        } else {
            self.gains(out.from(start).data(), length, step);
        }
    };
    self.in_slices(out.n, fill, first_slice(self, step, out.count));
    return out.array;
}

template <class Engine>
packed<sample> frequency_response(sliced<Engine>& self, const py::list& given)
{
    const packed<double> array = to_vector("frequencies", given[0], "biuf");
    const std::vector<double> frequencies(array.data(), array.data() + array.size());
    const rows<sample> out(axes_of(self, false), "n", given[1], array.size());
    const std::uint64_t step = to_step(self, given[2], out.n);
    const auto fill = [&](std::uint64_t start, std::uint64_t length) {
        self.frequency_response(frequencies, out.from(start).data(), length, step);
    };
    self.in_slices(out.n, fill, first_slice(self, step, out.count * out.width));
    return out.array;
}

template <class Engine>
void skip(sliced<Engine>& self, py::handle count)
{
    self.in_slices(
        to_whole("n", count, 0, longest_skip(self)),
        [&](std::uint64_t /*start*/, std::uint64_t length) { self.skip(length); });
}

template <class Engine>
packed<sample> apply(sliced<Engine>& self, py::handle x)
{
    const py::array given = to_vector("x", x, "biufc");
    const rows<sample> out({}, "the length of x", py::int_(given.size()));
    const packed<sample> signal = given;
    const sample* in = signal.data();
    self.in_slices(out.n, [&](std::uint64_t start, std::uint64_t length) {
        self.apply(in + start, out.first + start, length);
    });
    return out.array;
}

packed<sample> apply_mimo(sliced<mimo_fader>& self, py::handle x)
{
    const mimo_parameters values = values_without_gil(self);
    const bool back = self.is_reciprocal();
    const std::int64_t inputs = back ? values.n_rx : values.n_tx;
    const py::array given = to_array("x", x, "biufc");
    if (given.ndim() != 2 || given.shape(0) != inputs) {
        throw py::value_error(
            py::str("x must have the shape ({0}, n) with {0} = {1}, got {2}")
                .format(back ? "n_rx" : "n_tx", inputs, given.attr("shape")));
    }
    to_whole("the size of x", py::int_(given.size()), 0, most_that_fit<sample>());
    const rows<sample> out({ back ? values.n_tx : values.n_rx },
                           "the length of x",
                           py::int_(given.shape(1)));
    const packed<sample> signal = given;
    const sample* first = signal.data();
    std::vector<const sample*> in(inputs);
    self.in_slices(out.n, [&](std::uint64_t start, std::uint64_t length) {
        for (std::size_t k = 0; k < in.size(); ++k) {
            in[k] = first + k * out.n + start;
        }
        self.apply(in.data(), out.from(start).data(), length);
    });
    return out.array;
}

//! Adds repr(), and what copy and pickle need.
template <class Engine>
void define_copying(py::class_<sliced<Engine>>& cls)
{
    const std::string owner = py::str(cls.attr("__name__"));
    cls.def("__repr__", [owner](const py::object& self) {
        return ask("_copying", "representation", self, owner);
    });
    cls.def("__reduce__", [owner](const py::object& self) {
        return ask("_copying", "reduced", self, owner);
    });
    cls.def("_values", [owner](const sliced<Engine>& self) {
        const auto values = values_without_gil(self);
        py::dict all = parameters_of(values, owner);
        if constexpr (!std::is_same_v<Engine, fader>) {
            all["from_track"] = values.profile.from_track;
        }
        if constexpr (std::is_same_v<Engine, mimo_fader>) {
            all["reciprocal"] = self.is_reciprocal();
        }
        return all;
    });
    cls.def("_state", [](sliced<Engine>& self) {
        std::string state;
        self.in_slices(1, [&](std::uint64_t, std::uint64_t) { state = self.state(); });
        return py::bytes(state);
    });
    cls.def("_restore", [](sliced<Engine>& self, const std::string& state) {
        self.in_slices(1, [&](std::uint64_t, std::uint64_t) { self.restore(state); });
    });
}

constexpr const char* response_doc =
    R"(Return the channel's gain at each frequency, for every step-th sample, n times.

That is the sum over the paths of g * exp(-2j * pi * f * delay), without the
latency. The frequencies are counted from the carrier, in the unit of samp_rate.
The result is complex64, shaped (n, frequencies), or (n_rx, n_tx, n, frequencies)
for a MimoFader. The stream moves on by n * step samples of silence.)";

//! Adds a method that takes those arguments and then step=1, all of them in one list.
template <class Class, class Function>
void define_stepped(Class& cls,
                    const char* name,
                    std::vector<std::string> names,
                    Function function,
                    const std::string& text)
{
    std::string signature = "self";
    for (const std::string& each : names) {
        signature += ", " + each;
    }
    names.emplace_back("step");
    cls.def(
        name,
        [=](typename Class::type& self, const py::args& args, const py::kwargs& kwargs) {
            py::list given(args);
            if (!kwargs.empty() || args.size() + 1 < names.size() ||
                args.size() > names.size()) {
                const py::dict usual(py::arg("step") = 1);
                given = ask("parameters", "in_order", name, names, args, kwargs, usual);
            } else if (args.size() < names.size()) {
                given.append(1);
            }
            return function(self, given);
        },
        signed_doc(name, signature + ", step=1", text).c_str());
}

void define_antenna_methods(py::class_<sliced<mimo_fader>>& cls)
{
    define(
        cls,
        "reciprocal",
        [](const sliced<mimo_fader>& self) {
            const without_gil released;
            const interruptible by_ctrl_c([&] { released.check_signals(); });
            return std::make_unique<sliced<mimo_fader>>(self.values(),
                                                        !self.is_reciprocal());
        },
        R"(Return a new fader, at position 0, for the way back through the same gains.

Its apply() takes signals shaped (n_rx, n) and returns them shaped (n_tx, n), with
noise of their own, as on a TDD link. Its other methods describe the way there.)");
    define(
        cls,
        "link_covariance",
        [](const sliced<mimo_fader>& self) {
            const shape links = axes_of(self, false);
            return py::module_::import("numpy")
                .attr("array")(self.link_covariance())
                .attr("reshape")(links[0], links[1], links[0], links[1]);
        },
        R"(Return the mean of each link's gain times the conjugate of each other's.

It is summed over the paths, and shaped (n_rx, n_tx, n_rx, n_tx). The track and the
shadowing are left out.)");
}

//! A class with all that the three faders share.
template <class Engine, class Changes>
py::class_<sliced<Engine>> fader_class(py::module_& module,
                                       const char* name,
                                       const char* gains_shape,
                                       const char* summary)
{
    py::class_<sliced<Engine>> cls(module, name);
    define_parameters<Changes>(
        cls,
        [](const auto& values) { return std::make_unique<sliced<Engine>>(values); },
        summary);
    define_copying(cls);
    define_stepped(
        cls,
        "gains",
        { "n" },
        gains<Engine>,
        std::string("Return every step-th gain, n of them, as complex64 shaped ") +
            gains_shape + ".\n\nThe stream moves on by n * step samples of silence.");
    define_stepped(cls,
                   "frequency_response",
                   { "frequencies", "n" },
                   frequency_response<Engine>,
                   response_doc);
    define(
        cls,
        "mean_gain_db",
        [](const sliced<Engine>& self) {
            const without_gil released;
            return self.mean_gain_db();
        },
        "The mean power gain of one link in dB, before the track and the shadowing.");
    cls.def("_prepare", [](sliced<Engine>& self, py::handle n, const py::kwargs& given) {
        selective_changes coming;
        const auto wanted = read_changes<Changes>(given);
        assign_given(coming, wanted);
        const std::uint64_t ahead = to_whole("n", n, 0, longest_skip(self));
        const without_gil released;
        self.prepare(coming, ahead);
    });
    define(cls,
           "skip",
           "n",
           skip<Engine>,
           "Let n samples of silence pass, without computing them.");
    define(
        cls,
        "reset",
        [](sliced<Engine>& self) {
            self.in_slices(1, [&](std::uint64_t, std::uint64_t) { self.reset(); });
        },
        "Start over, as a new object with the present parameters and seed would.");
    define(
        cls,
        "position",
        [](const sliced<Engine>& self) {
            const without_gil released;
            return self.position();
        },
        "The number of samples since construction or reset().");
    return cls;
}

constexpr const char* apply_doc =
    "Return the one-dimensional signal x after the channel, as complex64.";

} // namespace

void bind_faders(py::module_& module)
{
    auto flat = fader_class<fader, changes>(
        module, "Fader", "(n,)", R"(One alpha-mu fading process, without a flowgraph.

gains(), envelope(), apply() and skip() advance the same stream, which is the
blocks' stream for the same seed however it is cut. They release the GIL, and
Ctrl-C interrupts them; position() then tells how far the stream got. A copy or
a pickle goes on with the same stream.)");
    define(flat, "apply", "x", apply<fader>, apply_doc);
    define(flat,
           "envelope",
           "n",
           envelope,
           "Return the magnitudes of the next n gains, as float32.");

    auto selective = fader_class<selective_fader, selective_changes>(
        module,
        "SelectiveFader",
        "(paths, n)",
        R"(The channel of selective_channel_cc, without a flowgraph.

apply() returns as many samples as it takes, latency() samples late, and
remembers earlier input, so a signal may be passed in pieces of any size.)");
    define_latency(selective);
    define(selective, "apply", "x", apply<selective_fader>, apply_doc);

    auto mimo = fader_class<mimo_fader, selective_changes>(
        module,
        "MimoFader",
        "(n_rx, n_tx, paths, n)",
        R"(The channel of mimo_channel_cc, without a flowgraph.

It works as SelectiveFader does. With no profile or delays it is flat, and
latency() is 0.)");
    define_latency(mimo);
    define(mimo,
           "apply",
           "x",
           apply_mimo,
           "Take signals shaped (n_tx, n), and return them shaped (n_rx, n).");
    define_antenna_methods(mimo);
}

} // namespace gr::alphamu::python
