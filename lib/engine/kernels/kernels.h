// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/alphamu/api.h>

#include <complex>
#include <cstddef>
#include <cstdint>
#include <vector>

namespace gr::alphamu::engine {

using cfloat = std::complex<float>;

/*!
 * Kernels work in whole vectors: unless one says "exactly n", its float and complex
 * arrays need this many elements of slack past n. What lies in the slack never changes an
 * output.
 */
constexpr std::size_t slack = 16;

constexpr double pi = 3.14159265358979323846;

//! The angle of (real, imag) in turns, the unit of every angle here.
inline double turns_of(double real, double imag)
{
    return std::atan2(imag, real) / (2 * pi);
}

//! The stages pass on at most this many values at a time, which stay in the L1 cache.
constexpr std::size_t batch = 512;

//! Gaussian processes as cubic B-spline coefficients on the grid, each in a ring.
struct spline_tracks {
    const float* data;  //!< track k starts at data + k * stride
    std::size_t stride; //!< the ring, then a copy of its first 2 * slack values
    std::uint32_t mask; //!< the ring's length less one
    unsigned
        first; //!< the reference_process sums the squares of `count` tracks from here
    unsigned count;      //!<
    const float* lagged; //!< null, or four tracks of sum(c[k] c[k - d]) over further ones
};

//! A piecewise-linear function of log x, continued in straight lines past its ends.
struct map_view {
    const float* nodes; //!< cells + 1 pairs: the value at weight 0, its change up to 1
    int cells;
    float first;    //!< log x at the first node
    float per_unit; //!< cells per unit of log x
};

//! One step of the exact method's clock, over which its rate dt/ds changes linearly.
struct clock_step {
    float start;
    float width;
    float rate;
    float slope;
};

//! envelope = exp(exponent * level + offset)
struct power_law {
    float exponent;
    float offset;
};

//! The step of the phase is gain * arg(conj(w0) w1 + the mean power of the rest), where w
//! is the first pair. The rest includes one more track, with a weight.
struct phase_rule {
    unsigned last_track;
    float last_weight;
    float gain;
    unsigned steps; //!< in a grid interval
};

//! An angle in turns: angle * max(0, share + slope * offset).
struct turning {
    float angle;
    float share;
    float slope;
};

//! The widest span, in samples, that `fill_spans` takes. The narrowest is 8.
constexpr std::size_t max_span = 64;

struct kernel_table {
    //! Highway's number for the instruction set.
    std::int64_t target;

    //! Independent circular Gaussians with the given RMS values, named by `key`.
    void (*noise)(std::uint64_t key, const float* rms, cfloat* out, std::size_t n);

    //! out = tail + window * block[0, n), then tail = window * block[n, 2n). The tail
    //! holds n real parts, then n imaginary ones; n is a multiple of `slack`.
    void (*overlap_add)(const cfloat* block,
                        const float* window,
                        float* tail,
                        float* real,
                        float* imag,
                        std::size_t n);

    //! sums[d * stride + k] += c[k] * c[k - d], for d from 0 to 3.
    void (*add_lagged)(const float* c, float* sums, std::size_t stride, std::size_t n);

    //! The reference process x, and tracks 0 and 1, at up to a batch of ascending ring
    //! positions index + fraction + offsets.
    void (*squares_at)(const spline_tracks& tracks,
                       std::uint32_t index,
                       float fraction,
                       const float* offsets,
                       std::size_t n,
                       float* x,
                       float* real,
                       float* imag);

    //! The reference process x at n grid points from `index` on.
    void (*squares_on_grid)(const spline_tracks& tracks,
                            std::uint32_t index,
                            std::size_t n,
                            float* x);

    //! Exactly n. Adds to each count the number of x below its level.
    void (*count_below)(const float* x,
                        std::size_t n,
                        const float* levels,
                        std::uint32_t* counts,
                        std::size_t n_levels);

    //! Replaces up to a batch of x by map(log x), blended by weight + slope * offsets.
    void (*map_levels)(const map_view& map,
                       float weight,
                       float slope,
                       const float* offsets,
                       std::size_t n,
                       float* x);

    //! Replaces levels by envelopes, held within exp(-80) to exp(80).
    void (*envelopes)(power_law law, float* levels, std::size_t n);

    //! Scales each (real, imag) to a length of 1.
    void (*unit_pairs)(float* real, float* imag, std::size_t n);

    //! out[j * stride + k] is the phase's change, in turns, over the first j + 1 steps of
    //! the k-th grid interval from `index` on.
    void (*phase_steps)(const spline_tracks& tracks,
                        const phase_rule& rule,
                        std::uint32_t index,
                        std::size_t n,
                        float* out,
                        std::size_t stride);

    //! B-spline coefficients of a curve close to values[k + 1] + first + slope * k.
    void (*spline_through)(
        const float* values, float first, float slope, float* out, std::size_t n);

    //! Unit phasors at up to a batch of places index + fraction + scale * offsets on a
    //! B-spline of turns. A place in [k, k + 1) reads coefficients k to k + 3.
    void (*phasors_at)(const float* coefficients,
                       std::int32_t index,
                       float fraction,
                       float scale,
                       const float* offsets,
                       std::size_t n,
                       float* real,
                       float* imag);

    //! Turns phasors further.
    void (*turn)(
        const turning& by, const float* offsets, std::size_t n, float* real, float* imag);

    //! Envelopes times the phasors (real, imag), or left real if those are null.
    void (*rotate)(const float* envelopes,
                   const float* real,
                   const float* imag,
                   cfloat* out,
                   std::size_t n);

    //! Lists the spans j < n, from knots[j + 2] to [j + 3], over which a cubic is not
    //! safe, and returns their number. Reads n + 5 knots, at most a batch.
    std::size_t (*rough_spans)(const cfloat* knots, std::size_t n, std::uint16_t* rough);

    //! Exactly n spans of `span` samples, on the cubic through knots[j + 1] to [j + 4].
    void (*fill_spans)(const cfloat* knots, std::size_t span, cfloat* out, std::size_t n);

    //! Exactly n steps of one width between n + 1 rates. Fills begins[1] to [n].
    void (*integrate_clock)(const float* rates,
                            float start,
                            float width,
                            clock_step* steps,
                            double* begins,
                            std::size_t n);

    //! The reference process's time less `base` at up to a batch of the channel's times.
    //! Step j begins at begins[j] on the offsets' scale; the first begins before every
    //! offset, and `slack` values after the last are larger than any.
    void (*invert_clock)(const clock_step* steps,
                         const float* begins,
                         const float* offsets,
                         float base,
                         float* out,
                         std::size_t n);

    //! Exactly n. `out` may equal `a`.
    void (*multiply)(const cfloat* a, const cfloat* b, cfloat* out, std::size_t n);

    //! Exactly n. out += weight * a * b
    void (*add_product)(
        const cfloat* a, const cfloat* b, float weight, cfloat* out, std::size_t n);

    //! Exactly n, without overflow or underflow.
    void (*magnitudes)(const cfloat* in, float* out, std::size_t n);
};

//! The kernels for the best instruction set that this CPU has.
ALPHAMU_API const kernel_table& kernels();

//! The instruction sets that were compiled and that this CPU can run, best first.
ALPHAMU_API std::vector<std::int64_t> compiled_targets();

} // namespace gr::alphamu::engine
