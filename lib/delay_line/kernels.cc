// SPDX-License-Identifier: GPL-3.0-or-later
#include "delay_line/kernels.h"

#include <algorithm>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "delay_line/kernels.cc"
#include <hwy/foreach_target.h> // must come before highway.h

#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace gr::alphamu::multipath::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

// The taps are real, so I and Q stay interleaved and one tap is a step of two floats.
using floats = hn::CappedTag<float, 16>;
using pack = hn::Vec<floats>;
constexpr std::size_t packs_per_batch = 8;

//! Adds three taps to one sum, and slides the window (first, second) on by one pack.
HWY_INLINE void add_three_taps(
    pack& sum, pack h0, pack h1, pack h2, pack& first, pack& second, const float* next)
{
    const pack third = hn::LoadU(floats(), next);
    sum = hn::MulAdd(h2, third, hn::MulAdd(h1, second, hn::MulAdd(h0, first, sum)));
    first = second;
    second = third;
}

/*
 * Filters eight packs that lie `pitch` floats apart. Taps that are pitch / 2 apart read
 * the same unaligned packs for neighbouring sums, so taking them in threes needs 10 loads
 * for 24 products. The sums are not an array because scalable vectors have no size.
 */
HWY_INLINE void
filter_packs(const float* taps, const float* in, float* out, std::size_t pitch)
{
    const floats d;
    const std::size_t apart = pitch / 2;
    pack s0 = hn::Zero(d);
    pack s1 = s0;
    pack s2 = s0;
    pack s3 = s0;
    pack s4 = s0;
    pack s5 = s0;
    pack s6 = s0;
    pack s7 = s0;
    for (std::size_t group = 0; group < filter_length; group += 3 * apart) {
// Unrolled, GCC runs out of registers and loads every pack again.
#pragma GCC unroll 1
        for (std::size_t k = group; k < group + apart; ++k) {
            const pack h0 = hn::Set(d, taps[k]);
            const pack h1 = hn::Set(d, taps[k + apart]);
            const pack h2 = hn::Set(d, taps[k + 2 * apart]);
            const float* x = in + 2 * k;
            pack first = hn::LoadU(d, x);
            pack second = hn::LoadU(d, x + pitch);
            add_three_taps(s0, h0, h1, h2, first, second, x + 2 * pitch);
            add_three_taps(s1, h0, h1, h2, first, second, x + 3 * pitch);
            add_three_taps(s2, h0, h1, h2, first, second, x + 4 * pitch);
            add_three_taps(s3, h0, h1, h2, first, second, x + 5 * pitch);
            add_three_taps(s4, h0, h1, h2, first, second, x + 6 * pitch);
            add_three_taps(s5, h0, h1, h2, first, second, x + 7 * pitch);
            add_three_taps(s6, h0, h1, h2, first, second, x + 8 * pitch);
            add_three_taps(s7, h0, h1, h2, first, second, x + 9 * pitch);
        }
    }
    hn::StoreU(s0, d, out);
    hn::StoreU(s1, d, out + pitch);
    hn::StoreU(s2, d, out + 2 * pitch);
    hn::StoreU(s3, d, out + 3 * pitch);
    hn::StoreU(s4, d, out + 4 * pitch);
    hn::StoreU(s5, d, out + 5 * pitch);
    hn::StoreU(s6, d, out + 6 * pitch);
    hn::StoreU(s7, d, out + 7 * pitch);
}

void filter_floats(const float* taps, const float* in, float* out, std::size_t count)
{
    static_assert(filter_length % 24 == 0, "three taps at a time, up to eight apart");
    const std::size_t lanes = hn::Lanes(floats());
    const std::size_t pitch = std::max<std::size_t>(lanes, 2);
    for (std::size_t i = 0; i < count; i += packs_per_batch * pitch) {
        // A target with a single lane takes I and Q in turn.
        for (std::size_t part = i; part < i + pitch; part += lanes) {
            filter_packs(taps, in + part, out + part, pitch);
        }
    }
}

} // namespace gr::alphamu::multipath::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace gr::alphamu::multipath {
namespace {

const float* parts(const sample* samples)
{
    return reinterpret_cast<const float*>(samples);
}

float* parts(sample* samples) { return reinterpret_cast<float*>(samples); }

} // namespace

HWY_EXPORT(filter_floats);

void filter(const filter_taps& taps, const sample* in, sample* out, std::size_t n)
{
    HWY_DYNAMIC_DISPATCH(filter_floats)(taps.data(), parts(in), parts(out), 2 * n);
}

} // namespace gr::alphamu::multipath
#endif
