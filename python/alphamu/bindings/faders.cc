// SPDX-License-Identifier: GPL-3.0-or-later
#include "channel/skip_limits.h"
#include "members.h"
#include "sliced.h"

#include <gnuradio/alphamu/fader.h>
#include <gnuradio/alphamu/mimo_fader.h>
#include <gnuradio/alphamu/selective_fader.h>
#include <pybind11/complex.h>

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

//! An array with that shape and then n, and a pointer into each of its rows.
template <class Item>
struct rows {
    rows(shape outer, const char* name, py::handle length)
    {
        for (const py::ssize_t size : outer) {
            count *= size;
        }
        n = to_whole(name, length, 0, most_that_fit<Item>() / count);
        outer.push_back(static_cast<py::ssize_t>(n));
        array = packed<Item>(outer);
        first = array.mutable_data();
    }

    std::vector<Item*> from(std::uint64_t start) const
    {
        std::vector<Item*> all;
        for (std::size_t k = 0; k < count; ++k) {
            all.push_back(first + k * n + start);
        }
        return all;
    }

    std::size_t count = 1;
    std::uint64_t n = 0;
    packed<Item> array;
    Item* first = nullptr;
};

template <class Item, void (fader::*Produce)(Item*, std::size_t)>
packed<Item> produce(sliced<fader>& self, py::handle count)
{
    const rows<Item> out({}, "n", count);
    self.in_slices(out.n, [&](std::uint64_t start, std::uint64_t length) {
        (static_cast<fader&>(self).*Produce)(out.first + start, length);
    });
    return out.array;
}

shape gains_shape(const selective_parameters& values)
{
    return { static_cast<py::ssize_t>(values.profile.delays.size()) };
}

shape gains_shape(const mimo_parameters& values)
{
    return { values.n_rx, values.n_tx, static_cast<py::ssize_t>(values.paths()) };
}

template <class Engine>
packed<sample> path_gains(sliced<Engine>& self, py::handle count)
{
    const rows<sample> out(gains_shape(values_without_gil(self)), "n", count);
    self.in_slices(out.n, [&](std::uint64_t start, std::uint64_t length) {
        self.gains(out.from(start).data(), length);
    });
    return out.array;
}

//! The limits of skip(), which it cannot apply to a count that reaches it in slices.
template <class Engine>
std::uint64_t most_to_skip(const Engine& self)
{
    const without_gil released;
    const auto values = self.values();
    const std::uint64_t left = max_position - std::min(self.position(), max_position);
    const double step = values.method == "exact" ? values.doppler / values.samp_rate : 0;
    return step * static_cast<double>(left) > max_walked_periods
               ? std::min(left, static_cast<std::uint64_t>(max_walked_periods / step))
               : left;
}

template <class Engine>
void skip(sliced<Engine>& self, py::handle count)
{
    self.in_slices(
        to_whole("n", count, 0, most_to_skip(self)),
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
    const py::array given = to_array("x", x, "biufc");
    if (given.ndim() != 2 || given.shape(0) != values.n_tx) {
        throw py::value_error(
            py::str("x must have the shape (n_tx, n) with n_tx = {}, got {}")
                .format(values.n_tx, given.attr("shape")));
    }
    to_whole("the size of x", py::int_(given.size()), 0, most_that_fit<sample>());
    const rows<sample> out({ values.n_rx }, "the length of x", py::int_(given.shape(1)));
    const packed<sample> signal = given;
    const sample* first = signal.data();
    std::vector<const sample*> in(values.n_tx);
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
    cls.def("_state", [](sliced<Engine>& self) {
        std::string state;
        self.in_slices(1, [&](std::uint64_t, std::uint64_t) { state = self.state(); });
        return py::bytes(state);
    });
    cls.def("_restore", [](sliced<Engine>& self, const std::string& state) {
        self.in_slices(1, [&](std::uint64_t, std::uint64_t) { self.restore(state); });
    });
}

//! A class with all that the three faders share.
template <class Engine, class Changes>
py::class_<sliced<Engine>>
fader_class(py::module_& module, const char* name, const char* summary)
{
    py::class_<sliced<Engine>> cls(module, name);
    define_parameters<Changes>(
        cls,
        [](const auto& values) { return std::make_unique<sliced<Engine>>(values); },
        summary);
    define_copying(cls);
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
        module, "Fader", R"(One alpha-mu fading process, without a flowgraph.

gains(), envelope(), apply() and skip() advance the same stream, which is the
blocks' stream for the same seed however it is cut. They release the GIL, and
Ctrl-C interrupts them; position() then tells how far the stream got. A copy or
a pickle goes on with the same stream.)");
    define(flat, "apply", "x", apply<fader>, apply_doc);
    define(flat,
           "gains",
           "n",
           produce<sample, &fader::gains>,
           "Return the next n gains, as complex64.");
    define(flat,
           "envelope",
           "n",
           produce<float, &fader::envelope>,
           "Return the magnitudes of the next n gains, as float32.");

    auto selective = fader_class<selective_fader, selective_changes>(
        module,
        "SelectiveFader",
        R"(The channel of selective_channel_cc, without a flowgraph.

apply() returns as many samples as it takes, latency() samples late, and
remembers earlier input, so a signal may be passed in pieces of any size.)");
    define_latency(selective);
    define(selective, "apply", "x", apply<selective_fader>, apply_doc);
    define(selective,
           "gains",
           "n",
           path_gains<selective_fader>,
           "Let n samples of silence pass, and return their gains, shaped (paths, n).");

    auto mimo = fader_class<mimo_fader, selective_changes>(
        module, "MimoFader", R"(The channel of mimo_channel_cc, without a flowgraph.

It works as SelectiveFader does. With no profile or delays it is flat, and
latency() is 0.)");
    define_latency(mimo);
    define(mimo,
           "apply",
           "x",
           apply_mimo,
           "Take signals shaped (n_tx, n), and return them shaped (n_rx, n).");
    define(
        mimo,
        "gains",
        "n",
        path_gains<mimo_fader>,
        "Let n samples of silence pass, and return gains shaped (n_rx, n_tx, paths, n).");
}

} // namespace gr::alphamu::python
