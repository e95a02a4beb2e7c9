// SPDX-License-Identifier: GPL-3.0-or-later
#include "channel/skip_limits.h"
#include "members.h"
#include "sliced.h"

#include <gnuradio/alphamu/fader.h>
#include <gnuradio/alphamu/rank_match.h>
#include <gnuradio/alphamu/selective_fader.h>
#include <pybind11/complex.h>

#include <unistd.h>
#include <complex>
#include <memory>

namespace gr::alphamu::python {
namespace {

using sample = std::complex<float>;

//! An array that C++ can read as it lies; any other is copied on conversion.
template <class Item>
using packed = py::array_t<Item,
                           py::array::c_style | py::array::forcecast |
                               py::detail::npy_api::NPY_ARRAY_ALIGNED_>;

//! A larger array would be granted by the system, and the process killed as it fills.
template <class Item>
std::uint64_t most_that_fit()
{
    static const auto memory = static_cast<std::uint64_t>(sysconf(_SC_PHYS_PAGES)) *
                               static_cast<std::uint64_t>(sysconf(_SC_PAGESIZE));
    return memory / sizeof(Item);
}

template <class Item, void (fader::*Produce)(Item*, std::size_t)>
packed<Item> produce(sliced<fader>& self, py::handle count)
{
    const std::uint64_t n = to_whole("n", count, 0, most_that_fit<Item>());
    packed<Item> result(static_cast<py::ssize_t>(n));
    Item* out = result.mutable_data();
    self.in_slices(n, [&](std::uint64_t start, std::uint64_t length) {
        (static_cast<fader&>(self).*Produce)(out + start, length);
    });
    return result;
}

//! fader::skip's limits, which it cannot apply to a count that reaches it in slices.
std::uint64_t most_to_skip(const fader& self)
{
    const without_gil released;
    const parameters values = self.values();
    const std::uint64_t left = max_position - std::min(self.position(), max_position);
    const double step = values.method == "exact" ? values.doppler / values.samp_rate : 0;
    return step * static_cast<double>(left) > max_walked_periods
               ? std::min(left, static_cast<std::uint64_t>(max_walked_periods / step))
               : left;
}

void skip(sliced<fader>& self, py::handle count)
{
    self.in_slices(
        to_whole("n", count, 0, most_to_skip(self)),
        [&](std::uint64_t /*start*/, std::uint64_t length) { self.skip(length); });
}

template <class Engine>
packed<sample> apply(sliced<Engine>& self, py::handle x)
{
    const py::array given = to_vector("x", x, "biufc");
    to_whole("the length of x", py::int_(given.size()), 0, most_that_fit<sample>());
    const packed<sample> signal = given;
    packed<sample> result(signal.size());
    const sample* in = signal.data();
    sample* out = result.mutable_data();
    self.in_slices(signal.size(), [&](std::uint64_t start, std::uint64_t length) {
        self.apply(in + start, out + start, length);
    });
    return result;
}

template <class Engine>
void define_stream(py::class_<sliced<Engine>>& cls)
{
    define(cls,
           "apply",
           "x",
           apply<Engine>,
           "Return the one-dimensional signal x after the channel, as complex64.");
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
}

void bind_fader(py::module_& module)
{
    py::class_<sliced<fader>> cls(module, "Fader");
    define_parameters<changes>(
        cls,
        [](const parameters& values) { return std::make_unique<sliced<fader>>(values); },
        R"(One alpha-mu fading process, without a flowgraph.

gains(), envelope(), apply() and skip() advance the same stream, which is the
blocks' stream for the same seed however it is cut. They release the GIL, and
Ctrl-C interrupts them; position() then tells how far the stream got.)");
    define_stream(cls);
    define(cls,
           "gains",
           "n",
           produce<sample, &fader::gains>,
           "Return the next n gains, as complex64.");
    define(cls,
           "envelope",
           "n",
           produce<float, &fader::envelope>,
           "Return the magnitudes of the next n gains, as float32.");
    define(cls, "skip", "n", skip, "Drop the next n gains, without computing them.");
}

void bind_selective_fader(py::module_& module)
{
    py::class_<sliced<selective_fader>> cls(module, "SelectiveFader");
    define_parameters<selective_changes>(
        cls,
        [](const selective_parameters& values) {
            return std::make_unique<sliced<selective_fader>>(values);
        },
        R"(The channel of selective_channel_cc, without a flowgraph.

apply() returns as many samples as it takes, latency() samples late, and
remembers earlier input, so a signal may be passed in pieces of any size.)");
    define_latency(cls);
    define_stream(cls);
}

//! An array as doubles of the same order, and the way back to its own values.
class ordered_values
{
public:
    ordered_values(const char* name, py::handle value)
        : d_array(to_vector(name, value, "biuf"))
    {
        // A double cannot tell all 64-bit integers apart, but it can their ranks.
        if (d_array.dtype().kind() != 'f' && d_array.itemsize() >= 8) {
            const py::tuple found = py::module_::import("numpy").attr("unique")(
                d_array, py::arg("return_inverse") = true);
            d_levels = found[0];
            d_array = py::object(found[1]);
        }
    }

    std::vector<double> doubles() const
    {
        const packed<double> values = d_array;
        return { values.data(), values.data() + values.size() };
    }

    py::object restore(const std::vector<double>& doubles) const
    {
        const packed<double> values(static_cast<py::ssize_t>(doubles.size()),
                                    doubles.data());
        const py::object typed =
            values.attr("astype")(d_array.dtype(), py::arg("copy") = false);
        return d_levels ? d_levels[typed] : typed;
    }

private:
    py::array d_array;
    py::object d_levels;
};

py::object match_ranks(py::handle reference, py::handle samples)
{
    const std::vector<double> order = ordered_values("reference", reference).doubles();
    const ordered_values source("samples", samples);
    std::vector<double> matched = source.doubles();
    {
        const without_gil released;
        matched = rank_match(order, std::move(matched));
    }
    return source.restore(matched);
}

} // namespace

void bind_faders(py::module_& module)
{
    bind_fader(module);
    bind_selective_fader(module);
    module.def("rank_match",
               match_ranks,
               py::arg("reference"),
               py::arg("samples"),
               signed_doc("rank_match",
                          "reference, samples",
                          R"(Return samples rearranged into the rank order of reference.

The k-th smallest sample goes where the k-th smallest reference value is; ties
rank by position. Both are one-dimensional, real, of one length and without NaN.
The result has the dtype of samples.)")
                   .c_str());
}

} // namespace gr::alphamu::python
