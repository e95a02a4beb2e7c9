// SPDX-License-Identifier: GPL-3.0-or-later

// Cubic interpolation of slow gains between knots, and the test of where it is safe.

HWY_INLINE vfloat largest(vfloat a, vfloat b) { return hn::Max(hn::Abs(a), hn::Abs(b)); }

//! The smallest gain at which a cubic may pass the middle one of five knots, going by
//! one of their components.
HWY_INLINE vfloat least_safe_gain(const float* knots)
{
    // A cubic misses by 3/128 of the fourth difference, here 1e-4 of the gain. The first
    // differences keep it away from zero, where any miss is a large share of the gain.
    constexpr float per_fourth = 256;
    constexpr float per_first = 4;
    const vfloat before = hn::Sub(load(knots + 2), load(knots + 1));
    const vfloat after = hn::Sub(load(knots + 3), load(knots + 2));
    const vfloat outer = hn::Add(hn::Sub(load(knots + 4), load(knots + 3)),
                                 hn::Sub(load(knots), load(knots + 1)));
    const vfloat fourth = hn::MulAdd(splat(3), hn::Sub(before, after), outer);
    return hn::Max(hn::Mul(hn::Abs(fourth), splat(per_fourth)),
                   hn::Mul(largest(before, after), splat(per_first)));
}

std::size_t rough_spans(const cfloat* knots, std::size_t n, std::uint16_t* rough)
{
    std::array<float, batch + slack> re;
    std::array<float, batch + slack> im;
    for (std::size_t k = 0; k < n + 5; k += lanes()) {
        vfloat real;
        vfloat imag;
        load(knots + k, real, imag);
        store(real, &re[k]);
        store(imag, &im[k]);
    }
    std::fill_n(&re[n + 5], slack, 0.F);
    std::fill_n(&im[n + 5], slack, 0.F);

    // One bit for each knot from the third on; a span is rough if either end is.
    std::array<std::uint64_t, batch / 64 + 1> unsafe{};
    for (std::size_t k = 0; k <= n; k += lanes()) {
        const vfloat gain = largest(load(&re[k + 2]), load(&im[k + 2]));
        const vfloat least = hn::Max(least_safe_gain(&re[k]), least_safe_gain(&im[k]));
        std::array<std::uint8_t, 8> bits{};
        hn::StoreMaskBits(floats(), hn::Gt(least, gain), bits.data());
        unsafe[k / 64] |= (bits[0] | std::uint64_t{ bits[1] } << 8) << k % 64;
    }
    std::size_t count = 0;
    for (std::size_t word = 0; word * 64 < n; ++word) {
        std::uint64_t bits = unsafe[word] | unsafe[word] >> 1 | unsafe[word + 1] << 63;
        if (n - word * 64 < 64) {
            bits &= (std::uint64_t{ 1 } << n % 64) - 1;
        }
        for (; bits != 0; bits &= bits - 1) {
            rough[count++] = static_cast<std::uint16_t>(
                word * 64 + hwy::Num0BitsBelowLS1Bit_Nonzero64(bits));
        }
    }
    return count;
}

HWY_INLINE std::uint64_t bits_of(const cfloat* knot)
{
    std::uint64_t bits = 0;
    std::memcpy(&bits, knot, sizeof bits);
    return bits;
}

//! A knot's real and imaginary parts in turn, starting from the part at `first`.
HWY_INLINE vfloat repeat(std::uint64_t knot, [[maybe_unused]] std::size_t first)
{
#if HWY_TARGET == HWY_SCALAR
    std::array<float, 2> parts;
    std::memcpy(parts.data(), &knot, sizeof knot);
    return splat(parts[first % 2]);
#else
    return hn::BitCast(floats(), hn::Set(hn::Repartition<std::uint64_t, floats>(), knot));
#endif
}

//! Lagrange weights, twice each, of the knots' differences from the span's first. In that
//! form equal knots give exactly their value.
template <std::size_t span>
struct span_weights {
    std::array<float, 2 * span> before{};
    std::array<float, 2 * span> next{};
    std::array<float, 2 * span> after{};

    constexpr span_weights()
    {
        for (std::size_t k = 0; k < 2 * span; ++k) {
            const float t = static_cast<float>(k >> 1) / span;
            before[k] = t * (t - 1) * (t - 2) / -6;
            next[k] = (t + 1) * t * (t - 2) / -2;
            after[k] = (t + 1) * t * (t - 1) / 6;
        }
    }
};

template <std::size_t span>
HWY_INLINE void fill_spans_of(const cfloat* knots, cfloat* out, std::size_t n)
{
    static constexpr span_weights<span> weights;
    for (std::size_t j = 0; j < n; ++j) {
        const std::uint64_t k0 = bits_of(knots + j + 1);
        const std::uint64_t k1 = bits_of(knots + j + 2);
        const std::uint64_t k2 = bits_of(knots + j + 3);
        const std::uint64_t k3 = bits_of(knots + j + 4);
        for (std::size_t k = 0; k < 2 * span; k += lanes()) {
            const vfloat first = repeat(k1, k);
            vfloat sum = hn::MulAdd(
                load(&weights.before[k]), hn::Sub(repeat(k0, k), first), first);
            sum = hn::MulAdd(load(&weights.after[k]), hn::Sub(repeat(k3, k), first), sum);
            sum = hn::MulAdd(load(&weights.next[k]), hn::Sub(repeat(k2, k), first), sum);
            store(sum, reinterpret_cast<float*>(out + j * span) + k);
        }
    }
}

void fill_spans(const cfloat* knots, std::size_t span, cfloat* out, std::size_t n)
{
    if (span == 8) {
        fill_spans_of<8>(knots, out, n);
    } else if (span == 16) {
        fill_spans_of<16>(knots, out, n);
    } else if (span == 32) {
        fill_spans_of<32>(knots, out, n);
    } else {
        fill_spans_of<max_span>(knots, out, n);
    }
}
