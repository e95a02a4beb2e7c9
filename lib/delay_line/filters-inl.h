// SPDX-License-Identifier: GPL-3.0-or-later

// The filters: to twice the sample rate, and from there to a path's delay.

//! Loads a vector that is used twice. The compiler would rather load it for each use.
HWY_INLINE vfloat load_once(const float* from)
{
    vfloat value = load(from);
#if HWY_ARCH_X86 && HWY_TARGET <= HWY_AVX2
    asm("" : "+v"(value.raw));
#endif
    return value;
}

/*!
 * The vector at from - lag, given those at `from` and one vector before.
 *
 * With AVX-512 every unaligned load crosses a cache line and takes twice as long. Taking
 * some of a filter's vectors from registers shares the work with the arithmetic units.
 */
template <int lag>
HWY_INLINE vfloat lagged([[maybe_unused]] const float* from,
                         [[maybe_unused]] vfloat there,
                         [[maybe_unused]] vfloat before)
{
#if HWY_ARCH_X86 && HWY_TARGET <= HWY_AVX3
    return hn::BitCast(floats(),
                       vint{ _mm512_alignr_epi32(hn::BitCast(ints(), there).raw,
                                                 hn::BitCast(ints(), before).raw,
                                                 slack - lag) });
#else
    return load(from - lag);
#endif
}

//! Adds the halfway filter's pairs of samples from number j on, the small ones first.
template <int j = 0>
HWY_INLINE vfloat add_pairs(const float* in, vfloat there, vfloat before, vfloat sum)
{
    constexpr int side = halfway_taps.size();
    if constexpr (j == side) {
        return sum;
    } else {
        vfloat late = j == 0 ? there : load(in - j);
        if constexpr (j > 0 && j < 8) {
            late = lagged<j>(in, there, before);
        }
        const vfloat pair = hn::Add(load(in - (2 * side - 1 - j)), late);
        sum = hn::MulAdd(pair, splat(halfway_taps[side - 1 - j]), sum);
        return add_pairs<j + 1>(in, there, before, sum);
    }
}

HWY_INLINE vfloat halfway_at(const float* in)
{
    return add_pairs(in, load_once(in), load_once(in - lanes()), splat(0));
}

void halfway(planes in, std::size_t n, planes out, const cfloat* upcoming)
{
    for (std::size_t k = 0; k < n; k += lanes()) {
        hwy::Prefetch(upcoming + k);
        hwy::Prefetch(upcoming + k + lanes() / 2);
        const vfloat re = halfway_at(in.real + k);
        const vfloat im = halfway_at(in.imag + k);
        store(re, out.real + k);
        store(im, out.imag + k);
    }
}

HWY_INLINE vfloat weighed(const path_taps& taps, const float* even, const float* odd)
{
    vfloat sum = hn::Mul(load(even), splat(taps[0]));
    sum = hn::MulAdd(load(odd), splat(taps[1]), sum);
    sum = hn::MulAdd(load(even - 1), splat(taps[2]), sum);
    sum = hn::MulAdd(load(odd - 1), splat(taps[3]), sum);
    sum = hn::MulAdd(load(even - 2), splat(taps[4]), sum);
    return hn::MulAdd(load(odd - 2), splat(taps[5]), sum);
}

template <bool filtered>
HWY_INLINE void read(const delayed& x, std::size_t k, vfloat& re, vfloat& im)
{
    re = filtered ? weighed(x.taps, x.even.real + k, x.odd.real + k)
                  : load_once(x.even.real + k);
    im = filtered ? weighed(x.taps, x.even.imag + k, x.odd.imag + k)
                  : load_once(x.even.imag + k);
}

void interpolate(const delayed& given, std::size_t n, planes out)
{
    const delayed x = given; // a copy, which the stores below cannot alias
    for (std::size_t k = 0; k < n; k += lanes()) {
        vfloat re;
        vfloat im;
        read<true>(x, k, re, im);
        store(re, out.real + k);
        store(im, out.imag + k);
    }
}

//! The numbers of a vector's samples, from `first` on.
HWY_INLINE vfloat numbers_from(std::size_t first)
{
    return hn::Add(hn::Iota(floats(), 0),
                   splat(static_cast<float>(static_cast<int>(first))));
}

//! Reads a run from its sample k on, where the delay exceeds that of its taps by
//! `excess`.
HWY_INLINE void read(const drifting::run& x,
                     const tap_lines& taps,
                     vfloat excess,
                     std::size_t k,
                     vfloat& re,
                     vfloat& im)
{
#pragma GCC unroll 6
    for (std::size_t i = 0; i < taps.value.size(); ++i) {
        const planes from = (i % 2 == 0 ? x.even : x.odd) + k - i / 2;
        const vfloat tap = hn::MulAdd(splat(taps.slope[i]), excess, splat(taps.value[i]));
        re =
            i == 0 ? hn::Mul(load(from.real), tap) : hn::MulAdd(load(from.real), tap, re);
        im =
            i == 0 ? hn::Mul(load(from.imag), tap) : hn::MulAdd(load(from.imag), tap, im);
    }
}

void interpolate_drifting(const drifting& x, std::size_t first, std::size_t n, planes out)
{
    const vfloat slope = splat(x.slope);
    for (std::size_t k = 0; k < n;) {
        const drifting::run run = x.runs[(first + k) >> x.run_bits];
        const tap_lines taps = *run.taps;
        for (const std::size_t end = k + block; k < end; k += lanes()) {
            vfloat re;
            vfloat im;
            const vfloat excess =
                hn::MulAdd(numbers_from(first + k), slope, splat(run.excess));
            read(run, taps, excess, k, re, im);
            store(re, out.real + k);
            store(im, out.imag + k);
        }
    }
}
