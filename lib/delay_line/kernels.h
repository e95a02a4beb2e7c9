// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "engine/sampling/frame.h"

#include <array>

//! The delay line's loops, on separate planes of real and imaginary parts. They work in
//! whole vectors unless one says "exactly n", and no result depends on its place in a
//! call.
namespace gr::alphamu::multipath {

using engine::cfloat;
using engine::slack;

//! The samples that are mixed at a time, so that their sums stay in the L1 cache.
constexpr std::size_t tile = 1024;

//! The part of a tile over which a slow gain, or a tap of a moving delay, is one line.
constexpr std::size_t block = 64;
constexpr std::size_t blocks = tile / block;

struct planes {
    float* real;
    float* imag;

    planes operator+(std::ptrdiff_t n) const { return { real + n, imag + n }; }
    planes operator-(std::ptrdiff_t n) const { return { real - n, imag - n }; }
};

/*!
 * One side of the symmetric filter that finds the signal halfway between two samples,
 * from the middle out. Over 80% of the band it has the least worst error e, 5.4e-4, among
 * those whose error changes by at most 20 e per radian; that slope is what disturbs the
 * group delay.
 */
constexpr std::array<float, 11> halfway_taps{
    0.632874428F,   -0.201194625F,   0.109692031F,   -0.0676903458F,
    0.0430944388F,  -0.0271984461F,  0.0165944177F,  -0.00957084062F,
    0.00507788092F, -0.00237261522F, 0.000964517465F
};

//! The weights of six successive values of the signal at twice its rate, newest first.
using path_taps = std::array<float, 6>;

//! An input at one path's delay. Sample k weighs even[k - m] by tap 2m and odd[k - m] by
//! tap 2m + 1, for m from 0 to 2.
struct delayed {
    planes even;
    planes odd; //!< null if sample k is simply even[k]
    path_taps taps;

    static delayed exactly(planes samples) { return { samples, {}, {} }; }
    bool filtered() const { return odd.real != nullptr; }

    delayed operator+(std::ptrdiff_t n) const
    {
        return { even + n, filtered() ? odd + n : odd, taps };
    }
};

//! The taps near some delay: their values there, and their change per sample of delay.
struct tap_lines {
    path_taps value;
    path_taps slope;
};

//! An input at a delay that moves slowly. Each run of blocks has its own taps.
struct drifting {
    struct run {
        planes even;
        planes odd;
        const tap_lines* taps;
        float excess; //!< of the delay over that of the taps, at the tile's sample 0
    };

    std::array<run, blocks> runs;
    std::size_t run_bits; //!< a run has 2^run_bits samples
    float slope;          //!< of the delay, per sample
};

//! A gain as one line for each block of a tile. Real and imaginary parts take turns.
struct alignas(64) gain_lines {
    std::array<float, 2 * blocks> start;
    std::array<float, 2 * blocks> rise; //!< from one vector to the next
};

//! One bit for each output.
using output_set = unsigned;

//! Inputs that need no more filtering, each with its gain to every output.
struct straight_terms {
    static constexpr std::size_t capacity = 48;

    struct term {
        planes x;
        const gain_lines* gains;
    };

    std::size_t size = 0;
    std::array<term, capacity> terms;
};

//! The most outputs that a path's filter feeds in the same loop.
constexpr std::size_t most_fused = 2;

//! A link whose gains are parabolas, and the sum that it adds to.
struct smooth_link {
    engine::parabolas gains;
    planes sum;
};

template <class Input>
using path_adder = void (*)(const Input& x,
                            const gain_lines* lines,
                            const planes* sums,
                            std::size_t outputs,
                            std::size_t first,
                            std::size_t n);

struct kernel_table {
    //! Exactly n.
    void (*split)(const cfloat* in, std::size_t n, planes out);

    //! Exactly n.
    void (*join)(planes in, std::size_t n, cfloat* out);

    //! The same, with each sample times its factor. It reads whole vectors.
    void (*join_scaled)(planes in, const cfloat* factors, std::size_t n, cfloat* out);

    //! out[k] is the signal at k - 10.5, from in[k - 21] to in[k].
    //! Meanwhile it fetches the n values at `upcoming` into the cache.
    void (*halfway)(planes in, std::size_t n, planes out, const cfloat* upcoming);

    //! Writes the samples of a filtered input. n is a multiple of `block`.
    void (*interpolate)(const delayed& x, std::size_t n, planes out);

    //! The same from the tile's sample `first` on, which is such a multiple too.
    void (*interpolate_drifting)(const drifting& x,
                                 std::size_t first,
                                 std::size_t n,
                                 planes out);

    //! Writes `scale` times each output's gains as lines, in the tile that begins at the
    //! frames' sample `first`. Where lines would miss by 1e-5 of the gain it writes
    //! zeros. It returns the outputs that have lines.
    output_set (*straighten)(const engine::frame* const* gains,
                             std::size_t outputs,
                             std::size_t first,
                             float scale,
                             gain_lines* lines);

    //! sums[m * outputs + k] += taps[m] * lines[k], for m below n and k below `outputs`.
    void (*spread)(const gain_lines* lines,
                   std::size_t outputs,
                   const float* taps,
                   std::size_t n,
                   gain_lines* sums);

    //! Adds every term to each output's sum, from the tile's sample `first` on. That and
    //! n are multiples of `block`. Sums that are `fresh` count as 0, and are not read.
    void (*add_straight)(const straight_terms& all,
                         const planes* sums,
                         bool fresh,
                         std::size_t outputs,
                         std::size_t first,
                         std::size_t n);

    //! Likewise adds one input to at most `most_fused` sums. Its tap 2 is taken to be 1.
    path_adder<delayed> add_filtered;

    //! The same for a delay that moves, with all of its taps.
    path_adder<drifting> add_drifting;

    //! sum += x * the parabolas from their sample `first` on, for each link. All have the
    //! same span. That, `first` and n are multiples of `slack`.
    void (*add_smooth)(const delayed& x,
                       const smooth_link* links,
                       std::size_t n_links,
                       std::size_t first,
                       std::size_t n);

    //! sum += x * gains. n is a multiple of `slack`.
    void (*add_listed)(const delayed& x, const cfloat* gains, std::size_t n, planes sum);
};

//! The kernels for the best instruction set that this CPU has.
const kernel_table& kernels();

} // namespace gr::alphamu::multipath
