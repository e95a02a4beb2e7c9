// SPDX-License-Identifier: GPL-3.0-or-later

// The engine's stages one by one, for the tests. Nothing here is a public interface.

#include "engine/gaussians/spectrum.h"
#include "engine/levels/exact_map.h"
#include "engine/process/process.h"
#include "parameters/fields.h"
#include "settings.h"

#include <hwy/targets.h>
#include <pybind11/complex.h>
#include <pybind11/numpy.h>
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

namespace py = pybind11;
using namespace gr::alphamu;
using namespace gr::alphamu::engine;

namespace {

template <class T>
using array = py::array_t<T, py::array::c_style | py::array::forcecast>;

//! A copy with the slack that kernels need.
template <class T>
std::vector<T> padded(const array<T>& values)
{
    std::vector<T> copy(values.data(), values.data() + values.size());
    copy.resize(copy.size() + 2 * slack);
    return copy;
}

template <class T>
array<T> first(const std::vector<T>& values, std::size_t n)
{
    return array<T>(static_cast<py::ssize_t>(n), values.data());
}

//! Runs stage(times, outputs) in batches over offsets from the origin, in grid points.
//! A batch spans less than `reach`, which sets how finely floats hold its times.
template <class Stage>
py::tuple run(const array<double>& offsets, double reach, Stage stage)
{
    const auto n = static_cast<std::size_t>(offsets.size());
    std::vector<float> value(n + slack);
    std::vector<float> real(n + slack);
    std::vector<float> imag(n + slack);
    const outputs out{ value.data(), real.data(), imag.data() };
    const double* t = offsets.data();
    offset_buffer near{};
    for (std::size_t done = 0, size = 0; done < n; done += size) {
        for (size = 0;
             size < std::min(batch, n - done) && t[done + size] < t[done] + reach;
             ++size) {
            near[size] = static_cast<float>(t[done + size] - t[done]);
        }
        stage(times{ origin + instant::from(t[done]), near.data(), size }, out + done);
    }
    return py::make_tuple(first(value, n), first(real, n), first(imag, n));
}

random_key key_of(purpose use, std::uint64_t seed) { return random_key(seed, 0)[use]; }

void bind_targets(py::module_& m)
{
    m.def("simd_targets", [] {
        std::vector<std::string> names;
        for (const std::int64_t target : compiled_targets()) {
            names.emplace_back(hwy::TargetName(target));
        }
        return names;
    });
    m.def("use_simd_target", [](const std::optional<std::string>& name) {
        hwy::SetSupportedTargetsForTest(0);
        if (!name) {
            return;
        }
        for (const std::int64_t target : compiled_targets()) {
            if (*name == hwy::TargetName(target)) {
                hwy::SetSupportedTargetsForTest(target);
                return;
            }
        }
        throw py::value_error("this CPU has no SIMD target " + *name);
    });
    m.def("simd_target", [] { return hwy::TargetName(kernels().target); });
}

void bind_kernels(py::module_& m)
{
    m.def("noise", [](std::uint64_t key, const array<float>& rms) {
        std::vector<cfloat> out(rms.size() + slack);
        kernels().noise(key, padded(rms).data(), out.data(), rms.size());
        return first(out, rms.size());
    });
    m.def("envelopes", [](float exponent, float offset, const array<float>& levels) {
        auto out = padded(levels);
        kernels().envelopes({ exponent, offset }, out.data(), levels.size());
        return first(out, levels.size());
    });
    m.def("rotate",
          [](const array<float>& r, const array<float>& re, const array<float>& im) {
              std::vector<cfloat> out(r.size() + slack);
              auto real = padded(re);
              auto imag = padded(im);
              kernels().unit_pairs(real.data(), imag.data(), r.size());
              kernels().rotate(
                  padded(r).data(), real.data(), imag.data(), out.data(), r.size());
              return first(out, r.size());
          });
    m.def("spans", [](const array<cfloat>& knots, std::size_t span) {
        const std::size_t n = knots.size() - 5;
        std::vector<cfloat> out(n * span);
        std::vector<std::uint16_t> rough(n);
        auto curves = padded(knots);
        curves.resize(2 + 3 * (n + slack));
        rough.resize(kernels().fit_parabolas(&curves[2], n, n + slack, rough.data()));
        kernels().fill_spans({ &curves[2], n + slack, span }, 0, n * span, out.data());
        return py::make_tuple(first(out, n * span), rough);
    });
    m.def("multiply", [](const array<cfloat>& a, const array<cfloat>& b) {
        array<cfloat> out(a.size());
        kernels().multiply(a.data(), b.data(), out.mutable_data(), a.size());
        return out;
    });
    m.def("magnitudes", [](const array<cfloat>& in) {
        array<float> out(in.size());
        kernels().magnitudes(in.data(), out.mutable_data(), in.size());
        return out;
    });
}

void bind_gaussians(py::module_& m)
{
    m.def("spectrum_bins", &spectrum_bins);
    // The keys of a block's negative and non-negative bins, counting from the origin.
    m.def("block_keys", [](std::uint64_t seed, std::size_t pair, std::int64_t block) {
        const random_key key =
            key_of(purpose::gaussians,
                   seed)[pair][2 * origin.whole / gaussians::block_size(pair) + block];
        return std::pair{ key[0].bits(), key[1].bits() };
    });

    m.def("coefficients",
          [](std::uint64_t seed,
             const std::string& spectrum,
             std::size_t pair,
             std::size_t n) {
              gaussians source({ seed, 0 }, spectrum, pair + 1);

              std::vector<float> real(n + gaussians::hop);
              std::vector<float> imag(n + gaussians::hop);
              for (std::size_t at = 0; at < n; at += gaussians::hop) {
                  source.generate(
                      pair, (origin.whole + at) / gaussians::hop, &real[at], &imag[at]);
              }
              return py::make_tuple(first(real, n), first(imag, n));
          });
    m.def(
        "reference_process",
        [](std::uint64_t seed, unsigned n, unsigned most, const array<double>& offsets) {
            reference_process source({ { seed, 0 }, "jakes" }, n, most, 0);
            return run(offsets, 16, [&](const times& when, outputs out) {
                source.evaluate(n, when, out);
            });
        });
}

void bind_maps(py::module_& m)
{
    // The log odds of a block's uniform draws at the given ranks.
    m.def("draws",
          [](std::uint64_t seed,
             std::uint64_t half,
             std::int64_t block,
             const array<double>& ranks) {
              sorted_draws draws(2 * half);
              draws.draw(key_of(purpose::draws, seed)[origin.whole / half + block]);
              return py::vectorize([&](double rank) { return draws.log_odds(rank); })(
                  ranks);
          });
    m.def(
        "gamma_curve",
        [](double shape,
           double dominant,
           const array<double>& log_odds,
           const array<double>& log_z) {
            const gamma_curve curve({ shape, dominant });
            return py::make_tuple(
                py::vectorize([&](double y) { return curve.log_quantile(y); })(log_odds),
                py::vectorize([&](double x) { return curve.log_odds(x); })(log_z));
        });
    m.def("exact_map", [](double mu, double dominant, const array<double>& log_x) {
        const exact_map map({ mu, dominant });
        return py::make_tuple(
            py::vectorize([&](double v) { return map.log_z(v); })(log_x),
            py::vectorize([&](double v) { return map.log_rate(v); })(log_x));
    });
}

void bind_process(py::module_& m)
{
    py::class_<process>(m, "Process")
        .def(py::init([](double mu,
                         const std::string& method,
                         std::uint64_t seed,
                         std::int64_t window) {
            parameters values(2, mu, 0);
            values.method = method;
            values.window = window;
            validate(values);
            auto made = std::make_unique<process>(values, identity{ { seed, 0 } });
            made->begin();
            return made;
        }))
        .def("evaluate",
             [](process& self, const array<double>& offsets) {
                 return run(offsets, 1, [&](const times& when, outputs out) {
                     self.evaluate(when, out, true);
                 });
             })
        .def("gaussian_time", py::vectorize([](process& self, double offset) {
                 return self.gaussian_time(origin + instant::from(offset)).since(origin);
             }));
}

} // namespace

void bind_stages(py::module_& m)
{
    m.def("default_options", [] {
        const parameters values(2, 1, 0);
        py::dict defaults;
        for_each_field(static_cast<const options&>(values),
                       [&](const table::row& row, const auto&) {
                           defaults[row.name] = python::parameter_of(values, row.name);
                       });
        return defaults;
    });
    bind_targets(m);
    bind_kernels(m);
    bind_gaussians(m);
    bind_maps(m);
    bind_process(m);
}
