// SPDX-License-Identifier: GPL-3.0-or-later
#include "motion/kernels.h"

#include <algorithm>
#include <array>
#include <cmath>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "motion/kernels.cc"
#include <hwy/foreach_target.h> // must come before highway.h

#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace gr::alphamu::motion::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

#include "engine/kernels/vectors-inl.h"

#include "engine/kernels/angles-inl.h"
#include "engine/kernels/log_exp-inl.h"

//! A run's factors without their amplitude, at its samples `first`, `first` + `spacing`
//! and so on.
HWY_INLINE void exponentials(
    const factor_run& run, std::size_t first, std::size_t spacing, vfloat& re, vfloat& im)
{
    const auto word = [](std::size_t value) HWY_ATTR {
        return hn::Set(words(), static_cast<std::uint32_t>(value));
    };
    const vword whole =
        hn::Add(hn::Mul(hn::Iota(words(), 0), word(spacing)), word(first));
    const vword turns = hn::Add(hn::Mul(whole, word(run.step)), word(run.turns));
    const vfloat k = hn::ConvertTo(floats(), hn::BitCast(ints(), whole));
    const vfloat steady = hn::ConvertTo(floats(), hn::BitCast(ints(), turns));
    phasor(hn::MulAdd(hn::Mul(k, k), splat(run.chirp), hn::Mul(steady, splat(0x1p-32F))),
           re,
           im);
    if (run.level0 != 0 || run.level1 != 0 || run.level2 != 0) {
        const vfloat size = quick_exp2(
            parabola_at(k, splat(run.level0), splat(run.level1), splat(run.level2)));
        re = hn::Mul(re, size);
        im = hn::Mul(im, size);
    }
}

//! Where the exponent is `straight`, each vector is the first one times a single number.
template <bool straight>
void factor_loop(const factor_run& given, std::size_t n, cfloat* out)
{
    const factor_run run = given; // a copy, which the stores below cannot alias
    std::array<float, factor_run::longest> by_real;
    std::array<float, factor_run::longest> by_imag;
    vfloat first_re;
    vfloat first_im;
    if constexpr (straight) {
        factor_run onward = run;
        onward.turns = 0;
        onward.level0 = 0;
        for (std::size_t j = 0; j * lanes() < n; j += lanes()) {
            exponentials(onward, j * lanes(), lanes(), first_re, first_im);
            store(first_re, &by_real[j]);
            store(first_im, &by_imag[j]);
        }
    }
    exponentials(run, 0, 1, first_re, first_im);
    vfloat k = hn::Iota(floats(), 0);
    for (std::size_t j = 0; j * lanes() < n; ++j) {
        vfloat re = first_re;
        vfloat im = first_im;
        if constexpr (straight) {
            multiply_by(splat(by_real[j]), splat(by_imag[j]), re, im);
        } else {
            exponentials(run, j * lanes(), 1, re, im);
        }
        const vfloat size = hn::MulAdd(k, splat(run.slope), splat(run.amplitude));
        store(hn::Mul(size, re), hn::Mul(size, im), out + j * lanes());
        k = hn::Add(k, splat(static_cast<float>(lanes())));
    }
}

void factors(const factor_run& run, std::size_t n, cfloat* out)
{
    // Up to this chirp, the product misses by less than 2e-7 turns within a run.
    constexpr float gentle = 2e-7F / (2 * factor_run::longest * slack);
    const bool straight = run.level2 == 0 && std::abs(run.chirp) <= gentle;
    (straight ? factor_loop<true> : factor_loop<false>)(run, n, out);
}

constexpr std::size_t columns = response_job::most_frequencies;

//! One path's phasors: the real parts, then the imaginary ones.
using phasor_row = std::array<float, 2 * columns>;

void fill_phasors(const std::array<double, columns>& frequencies,
                  double delay,
                  phasor_row& out)
{
    constexpr double rounder = 0x1.8p52; // adding it leaves no fraction
    for (std::size_t k = 0; k < columns; ++k) {
        const double turns = frequencies[k] * delay;
        out[k] = static_cast<float>((turns + rounder) - rounder - turns);
    }
    for (std::size_t k = 0; k < columns; k += lanes()) {
        vfloat re;
        vfloat im;
        phasor(load(&out[k]), re, im);
        store(re, &out[k]);
        store(im, &out[columns + k]);
    }
}

//! Four vectors at a time keep the multipliers busy.
void sum_paths(const phasor_row* phasors,
               const cfloat* gains,
               std::size_t paths,
               cfloat* out)
{
    for (std::size_t k = 0; k < columns; k += 4 * lanes()) {
        vfloat re0 = splat(0);
        vfloat im0 = re0;
        vfloat re1 = re0;
        vfloat im1 = re0;
        vfloat re2 = re0;
        vfloat im2 = re0;
        vfloat re3 = re0;
        vfloat im3 = re0;
        for (std::size_t path = 0; path < paths; ++path) {
            const vfloat a = splat(gains[path].real());
            const vfloat b = splat(gains[path].imag());
            const auto add = [&](std::size_t j, vfloat& re, vfloat& im) HWY_ATTR {
                const vfloat c = load(&phasors[path][k + j * lanes()]);
                const vfloat s = load(&phasors[path][columns + k + j * lanes()]);
                re = hn::NegMulAdd(b, s, hn::MulAdd(a, c, re));
                im = hn::MulAdd(b, c, hn::MulAdd(a, s, im));
            };
            add(0, re0, im0);
            add(1, re1, im1);
            add(2, re2, im2);
            add(3, re3, im3);
        }
        store(re0, im0, out + k);
        store(re1, im1, out + k + lanes());
        store(re2, im2, out + k + 2 * lanes());
        store(re3, im3, out + k + 3 * lanes());
    }
}

void respond(const response_job& job)
{
    std::array<double, columns> frequencies{};
    std::copy_n(job.frequencies, job.n_frequencies, frequencies.begin());
    alignas(64) std::array<phasor_row, response_job::most_paths> phasors;
    for (std::size_t path = 0; path < job.paths; ++path) {
        fill_phasors(frequencies, job.delays[path], phasors[path]);
    }
    std::array<cfloat, columns> spare;
    const bool whole = job.n_frequencies == columns;
    for (std::size_t row = 0; row < job.rows; ++row) {
        cfloat* out = job.out[row] + job.first;
        sum_paths(phasors.data(),
                  job.gains + row * job.paths,
                  job.paths,
                  whole ? out : spare.data());
        if (!whole) {
            std::copy_n(spare.data(), job.n_frequencies, out);
        }
    }
}

} // namespace

const kernel_table* table()
{
    static constexpr kernel_table all{ factors, respond };
    return &all;
}

} // namespace gr::alphamu::motion::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace gr::alphamu::motion {

HWY_EXPORT(table);

const kernel_table& kernels() { return *HWY_DYNAMIC_DISPATCH(table)(); }

} // namespace gr::alphamu::motion
#endif
