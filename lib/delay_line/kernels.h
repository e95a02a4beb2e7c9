// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "engine/kernels/kernels.h"

#include <array>

//! The delay line's loops, on separate planes of real and imaginary parts. They work in
//! whole vectors unless one says "exactly n", and no result depends on its place in a
//! call.
namespace gr::alphamu::multipath {

using engine::cfloat;
using engine::slack;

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

//! Three weights of the samples, then three of the values between them, the newest first.
using path_taps = std::array<float, 6>;

//! An input at one path's delay: sample k weighs whole[k - m] and half[k - m], for m from
//! 0 to 2.
struct delayed {
    planes whole;
    planes half = {}; //!< null if sample k is simply whole[k]
    path_taps taps = {};

    bool filtered() const { return half.real != nullptr; }
};

//! A link whose gains are parabolas, and the sum that it adds to.
struct smooth_link {
    engine::parabolas gains;
    planes sum;
};

struct kernel_table {
    //! Exactly n.
    void (*split)(const cfloat* in, std::size_t n, planes out);

    //! Exactly n.
    void (*join)(planes in, std::size_t n, cfloat* out);

    //! out[k] is the signal at k - 10.5, from in[k - 21] to in[k].
    //! Meanwhile it fetches the n values at `upcoming` into the cache.
    void (*halfway)(planes in, std::size_t n, planes out, const cfloat* upcoming);

    //! Writes the samples of a filtered input.
    void (*interpolate)(const delayed& x, std::size_t n, planes out);

    //! sum += x * the parabolas from their sample `first` on, for each link. All have the
    //! same span. That and `first` are multiples of `slack`.
    void (*add_smooth)(const delayed& x,
                       const smooth_link* links,
                       std::size_t n_links,
                       std::size_t first,
                       std::size_t n);

    //! sum += x * gains
    void (*add_listed)(const cfloat* gains, std::size_t n, planes x, planes sum);
};

//! The kernels for the best instruction set that this CPU has.
const kernel_table& kernels();

} // namespace gr::alphamu::multipath
