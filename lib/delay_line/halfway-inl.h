// SPDX-License-Identifier: GPL-3.0-or-later

// The filter that doubles the sample rate.

/*!
 * The vector at from - lag.
 *
 * With AVX-512 every unaligned load crosses a cache line and takes twice as long. Taking
 * some of a filter's vectors from registers shares the work with the arithmetic units.
 */
template <int lag>
HWY_INLINE vfloat lagged(const float* from)
{
#if HWY_ARCH_X86 && HWY_TARGET <= HWY_AVX3
    if constexpr (lag > 0 && lag < 8) {
        const vint there = hn::BitCast(ints(), load_once(from));
        const vint before = hn::BitCast(ints(), load_once(from - slack));
        return hn::BitCast(
            floats(), vint{ _mm512_alignr_epi32(there.raw, before.raw, slack - lag) });
    }
#endif
    return load_once(from - lag);
}

//! Adds the pairs of samples whose later ones have those lags.
template <int... lags, class Sums>
HWY_INLINE void add_pairs(const float* in, Sums& sums)
{
    constexpr int side = halfway_taps.size();
#pragma GCC unroll 8
    for (std::size_t j = 0; j < sums.size(); ++j) {
        const float* at = in + j * lanes();
        vfloat sum = sums[j].get();
        ((sum = hn::MulAdd(hn::Add(lagged<lags>(at), lagged<2 * side - 1 - lags>(at)),
                           splat(halfway_taps[side - 1 - lags]),
                           sum)),
         ...);
        sums[j].set(in_turn(sum));
    }
}

template <std::size_t vectors>
HWY_INLINE void halfway_vectors(const float* in, float* out)
{
    std::array<held, vectors> sums;
#pragma GCC unroll 8
    for (held& sum : sums) {
        sum.set(splat(0));
    }
    // The lags in each group differ by multiples of 8, so successive vectors share loads.
    static_assert(halfway_taps.size() == 11);
    add_pairs<6, 7>(in, sums);
    add_pairs<0, 5, 8>(in, sums);
    add_pairs<1, 4, 9>(in, sums);
    add_pairs<2, 3, 10>(in, sums);
#pragma GCC unroll 8
    for (std::size_t j = 0; j < vectors; ++j) {
        store(sums[j].get(), out + j * lanes());
    }
}

void halfway(planes in, std::size_t n, planes out, const cfloat* upcoming)
{
    constexpr std::size_t vectors = 4;
    constexpr std::size_t cache_line = 64 / sizeof(cfloat);
    const std::size_t step = vectors * lanes();
    std::size_t k = 0;
    for (; k + step <= n; k += step) {
        for (std::size_t i = 0; i < step; i += cache_line) {
            hwy::Prefetch(upcoming + k + i);
        }
        halfway_vectors<vectors>(in.real + k, out.real + k);
        halfway_vectors<vectors>(in.imag + k, out.imag + k);
    }
    for (; k < n; k += lanes()) {
        halfway_vectors<1>(in.real + k, out.real + k);
        halfway_vectors<1>(in.imag + k, out.imag + k);
    }
}
