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

//! The phasors of a run's samples `first`, `first` + `spacing` and so on.
HWY_INLINE void phasors(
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
}

//! Under a `steady` turning, each vector's phasors are the first vector's times one
//! number.
enum class turning { none, steady, any };

template <bool shadowed, turning kind>
void factor_loop(const factor_run& given, std::size_t n, cfloat* out)
{
    const factor_run run = given; // a copy, which the stores below cannot alias
    std::array<float, factor_run::longest> by_real;
    std::array<float, factor_run::longest> by_imag;
    vfloat first_re;
    vfloat first_im;
    if constexpr (kind == turning::steady) {
        factor_run onward = run;
        onward.turns = 0;
        for (std::size_t j = 0; j * lanes() < n; j += lanes()) {
            phasors(onward, j * lanes(), lanes(), first_re, first_im);
            store(first_re, &by_real[j]);
            store(first_im, &by_imag[j]);
        }
    }
    phasors(run, 0, 1, first_re, first_im);
    vfloat k = hn::Iota(floats(), 0);
    for (std::size_t done = 0; done < n; done += lanes()) {
        vfloat size = hn::MulAdd(k, splat(run.slope), splat(run.amplitude));
        if constexpr (shadowed) {
            const vfloat level =
                parabola_at(k, splat(run.level0), splat(run.level1), splat(run.level2));
            size = hn::Mul(size, quick_exp2(level));
        }
        vfloat re = first_re;
        vfloat im = first_im;
        if constexpr (kind == turning::steady) {
            multiply_by(
                splat(by_real[done / lanes()]), splat(by_imag[done / lanes()]), re, im);
        } else if constexpr (kind == turning::any) {
            phasors(run, done, 1, re, im);
        }
        store(hn::Mul(size, re), hn::Mul(size, im), out + done);
        k = hn::Add(k, splat(static_cast<float>(lanes())));
    }
}

template <bool shadowed>
void factors_of(const factor_run& run, std::size_t n, cfloat* out)
{
    // Up to this chirp, a steady turning misses by less than 2e-7 turns within a run.
    constexpr float gentle = 2e-7F / (2 * factor_run::longest * slack);
    if (run.step == 0 && run.chirp == 0) {
        factor_loop<shadowed, turning::none>(run, n, out);
    } else if (std::abs(run.chirp) <= gentle) {
        factor_loop<shadowed, turning::steady>(run, n, out);
    } else {
        factor_loop<shadowed, turning::any>(run, n, out);
    }
}

void factors(const factor_run& run, std::size_t n, cfloat* out)
{
    const bool shadowed = run.level0 != 0 || run.level1 != 0 || run.level2 != 0;
    (shadowed ? factors_of<true> : factors_of<false>)(run, n, out);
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
