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

//! The stages pass on at most this many values at a time, which stay in the L1 cache. It
//! has room for a power of two of spans and for the knots around them.
constexpr std::size_t batch = 512 + 2 * slack;

//! No more tracks than this are kept for a reference process.
constexpr unsigned max_tracks = 7;

//! Gaussian processes as cubic B-spline coefficients on the grid, each in a ring.
struct spline_tracks {
    const float* data;  //!< track k starts at data + k * stride
    std::size_t stride; //!< the ring, then a copy of its first 2 * slack values
    std::uint32_t mask; //!< the ring's length less one
    unsigned first;     //!< x sums the squares of `count` tracks from here
    unsigned count;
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

//! The widest and the narrowest span, in samples.
constexpr std::size_t max_span = 256;
constexpr std::size_t min_span = 8;

//! The most spans that are fitted at a time.
constexpr std::size_t most_spans = 1024;

//! A parabola in t, from 0 to 1, over each span. Coefficient k of span j is at
//! k * stride + j.
struct parabolas {
    const cfloat* coefficients;
    std::size_t stride;
    std::size_t span; //!< a power of two
};

//! The two sizes of the inverse DFT.
constexpr std::size_t short_transform = 1024;
constexpr std::size_t long_transform = 4096;

//! Correlated links are mixed this many at a time, because reading a large array's
//! spectra takes longer than weighing them.
constexpr std::size_t mixed_together = 4;

struct kernel_table {
    //! Highway's number for the instruction set.
    std::int64_t target;

    //! Independent circular Gaussians with the given RMS values, named by `key`.
    void (*noise)(std::uint64_t key, const float* rms, cfloat* out, std::size_t n);

    //! Exactly n. Adds white noise of that RMS value, named by `key` and the sample
    //! numbers from `first` on.
    void (*add_noise)(
        std::uint64_t key, std::uint64_t first, float rms, cfloat* out, std::size_t n);

    //! Writes `mixed_together` weighted sums of `count` rows of n complex values. Rows
    //! and sums are `stride` floats apart, and each row's weights stand together.
    void (*mix_rows)(const float* rows,
                     std::size_t stride,
                     const cfloat* weights,
                     std::size_t count,
                     float* sums,
                     std::size_t n);

    //! The inverse DFT, not scaled, of the bins -m to m, where m is a multiple of size
    //! / 16. Writes `size` values, in groups of 16 real and 16 imaginary parts.
    void (*inverse_transform)(const cfloat* bins,
                              std::size_t m,
                              std::size_t size,
                              float* out);

    //! out = tail + window * the first half of a transform, then tail = window * its
    //! second.
    void (*overlap_add)(const float* block,
                        const float* window,
                        std::size_t size,
                        float* tail,
                        float* real,
                        float* imag);

    //! Adds amplitude * exp(2 pi j (first + slope * offsets)).
    void (*add_tone)(float amplitude,
                     float first,
                     float slope,
                     const float* offsets,
                     std::size_t n,
                     float* real,
                     float* imag);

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

    //! The phase's change, in turns, from the grid point `index` to the end of each step
    //! of n intervals. `out` needs the steps of `slack` further intervals.
    void (*phase_steps)(const spline_tracks& tracks,
                        const phase_rule& rule,
                        std::uint32_t index,
                        std::size_t n,
                        float* out);

    //! B-spline coefficients of a curve close to values[k + 1] + first + slope * k.
    void (*spline_through)(
        const float* values, float first, float slope, float* out, std::size_t n);

    //! A B-spline at up to a batch of places index + fraction + scale * offsets. A place
    //! in [k, k + 1) reads coefficients k to k + 3.
    void (*spline_at)(const float* coefficients,
                      std::int32_t index,
                      float fraction,
                      float scale,
                      const float* offsets,
                      std::size_t n,
                      float* out);

    //! Adds sways / sqrt(powers + softness) to the turns.
    void (*add_sways)(const float* sways,
                      const float* powers,
                      float softness,
                      std::size_t n,
                      float* turns);

    //! Replaces the turns in `real` by unit phasors.
    void (*phasors)(float* real, float* imag, std::size_t n);

    //! Turns phasors further.
    void (*turn)(
        const turning& by, const float* offsets, std::size_t n, float* real, float* imag);

    //! Turns phasors by first + slope * offsets, in turns.
    void (*spin)(float first,
                 float slope,
                 const float* offsets,
                 std::size_t n,
                 float* real,
                 float* imag);

    //! Replaces each unit phasor p by (p + q) / (1 + conj(q) p), where q has the size
    //! `by`, which is below 1, and the angle first + slope * offsets.
    void (*pull)(float by,
                 float first,
                 float slope,
                 const float* offsets,
                 std::size_t n,
                 float* real,
                 float* imag);

    //! The angles of (real + shift, imag) in turns, each within half a turn of the one
    //! before. It spoils `real` and `imag`.
    void (*unwrapped_angles)(
        float shift, float* real, float* imag, std::size_t n, float* out);

    //! Envelopes times the phasors (real, imag), or left real if those are null.
    void (*rotate)(const float* envelopes,
                   const float* real,
                   const float* imag,
                   cfloat* out,
                   std::size_t n);

    //! Makes `parabolas` of the n knots from `curves` on, which have two more before them
    //! and three after. Each meets, at its span's ends and middle, the cubic through the
    //! nearest four knots. Lists the spans where that is not safe, and returns their
    //! number.
    std::size_t (*fit_parabolas)(cfloat* curves,
                                 std::size_t n,
                                 std::size_t stride,
                                 std::uint16_t* rough);

    //! Exactly n samples of the parabolas, from the one numbered `first` on.
    void (*fill_spans)(const parabolas& curves,
                       std::size_t first,
                       std::size_t n,
                       cfloat* out);

    //! out[k] = first + k * step. It writes no further than n rounded up to `slack`.
    void (*line)(float first, float step, std::size_t n, float* out);

    //! The numbers of the samples in n spans, and their offsets from the span `origin` at
    //! `step` a sample, with finite slack.
    void (*list_spans)(const std::uint16_t* spans,
                       std::size_t n,
                       std::size_t origin,
                       std::size_t span,
                       float step,
                       float* numbers,
                       float* offsets);

    //! Turns gain k by first + k * step, in 2^-64 turns.
    void (*shift)(std::uint64_t first, std::uint64_t step, std::size_t n, cfloat* gains);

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

    //! Exactly n, without overflow or underflow.
    void (*magnitudes)(const cfloat* in, float* out, std::size_t n);
};

//! The kernels for the best instruction set that this CPU has.
ALPHAMU_API const kernel_table& kernels();

//! The instruction sets that were compiled and that this CPU can run, best first.
ALPHAMU_API std::vector<std::int64_t> compiled_targets();

} // namespace gr::alphamu::engine
