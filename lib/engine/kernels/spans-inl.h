// SPDX-License-Identifier: GPL-3.0-or-later

// Interpolation of slow gains between knots, and the test of where it is safe.

HWY_INLINE vfloat largest(vfloat a, vfloat b) { return hn::Max(hn::Abs(a), hn::Abs(b)); }

//! The smallest gain at which a parabola may pass the middle one of five knots, going by
//! one of their components.
HWY_INLINE vfloat least_safe_gain(const float* knots)
{
    // A parabola misses by 3/128 of the fourth difference and 1/125 of the third, here
    // 1e-4 of the gain. The first differences keep it away from zero, where any miss is a
    // large share of the gain.
    constexpr float per_fourth = 256;
    constexpr float per_third = 80;
    constexpr float per_first = 4;
    const vfloat early = hn::Sub(load(knots + 1), load(knots));
    const vfloat before = hn::Sub(load(knots + 2), load(knots + 1));
    const vfloat after = hn::Sub(load(knots + 3), load(knots + 2));
    const vfloat late = hn::Sub(load(knots + 4), load(knots + 3));
    const vfloat twice_third = hn::Sub(hn::Add(early, late), hn::Add(before, after));
    const vfloat fourth =
        hn::MulAdd(splat(3), hn::Sub(before, after), hn::Sub(late, early));
    return hn::Max(hn::MulAdd(hn::Abs(fourth),
                              splat(per_fourth),
                              hn::Mul(hn::Abs(twice_third), splat(per_third / 2))),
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

void fit_parabolas(const cfloat* knots, std::size_t n, cfloat* out, std::size_t stride)
{
    // Both parts go alike. In differences from the span's first knot, equal knots give
    // exactly their value.
    const auto* from = reinterpret_cast<const float*>(knots);
    auto* to = reinterpret_cast<float*>(out);
    for (std::size_t k = 0; k < 2 * n; k += lanes()) {
        const vfloat first = load(from + k + 4);
        const vfloat before = hn::Sub(load(from + k + 2), first);
        const vfloat next = hn::Sub(load(from + k + 6), first);
        const vfloat after = hn::Sub(load(from + k + 8), first);
        const vfloat square =
            hn::Mul(hn::Sub(hn::Add(before, after), next), splat(0.25F));
        store(first, to + k);
        store(hn::Sub(next, square), to + 2 * stride + k);
        store(square, to + 4 * stride + k);
    }
}

//! A number's real and imaginary parts in turn, starting from the part at `first`.
HWY_INLINE vfloat repeat(const cfloat* number, [[maybe_unused]] std::size_t first)
{
#if HWY_TARGET == HWY_SCALAR
    return splat(first % 2 == 0 ? number->real() : number->imag());
#else
    std::uint64_t bits = 0;
    std::memcpy(&bits, number, sizeof bits);
    return hn::BitCast(floats(), hn::Set(hn::Repartition<std::uint64_t, floats>(), bits));
#endif
}

//! Fills n whole spans. A `fixed` span lets the compiler unroll.
template <std::size_t fixed>
HWY_INLINE void
fill_whole_spans(parabolas curves, std::size_t first, std::size_t n, cfloat* out)
{
    const std::size_t span = fixed != 0 ? fixed : curves.span;
    const vfloat step = splat(1 / static_cast<float>(span));
    const vfloat start =
        hn::Mul(hn::ConvertTo(floats(), hn::ShiftRight<1>(hn::Iota(ints(), 0))), step);
    const vfloat advance =
        hn::Mul(splat(static_cast<float>(std::max<std::size_t>(lanes() / 2, 1))), step);
    for (std::size_t j = 0; j < n; ++j) {
        const cfloat* c = curves.coefficients + first + j;
        // With a single lane, the real parts come first and then the imaginary ones.
        for (std::size_t part = 0; part < (lanes() == 1 ? 2 : 1); ++part) {
            const vfloat c0 = repeat(c, part);
            const vfloat c1 = repeat(c + curves.stride, part);
            const vfloat c2 = repeat(c + 2 * curves.stride, part);

            vfloat t = start;
            for (std::size_t k = part; k < 2 * span;
                 k += std::max<std::size_t>(lanes(), 2)) {
                store(parabola_at(t, c0, c1, c2),
                      reinterpret_cast<float*>(out + j * span) + k);
                t = hn::Add(t, advance);
            }
        }
    }
}

void fill_spans(const parabolas& curves, std::size_t first, std::size_t n, cfloat* out)
{
    const std::size_t span = curves.span;
    const std::size_t bits = hwy::Num0BitsBelowLS1Bit_Nonzero64(span);
    while (n != 0) {
        const std::size_t skipped = first & (span - 1);
        const bool whole = skipped == 0 && n >= span;
        const std::size_t size = whole ? n >> bits << bits : std::min(n, span - skipped);
        alignas(64) std::array<float, 2 * max_span> parts;
        cfloat* to = whole ? out : reinterpret_cast<cfloat*>(parts.data());
        const std::size_t count = whole ? n >> bits : 1;
        if (span == min_span) {
            fill_whole_spans<min_span>(curves, first >> bits, count, to);
        } else {
            fill_whole_spans<0>(curves, first >> bits, count, to);
        }
        if (!whole) {
            std::copy_n(to + skipped, size, out);
        }
        first += size;
        out += size;
        n -= size;
    }
}

void line(float first, float step, std::size_t n, float* out)
{
    vfloat count = hn::Iota(floats(), 0);
    for (std::size_t k = 0; k < n; k += lanes()) {
        store(hn::MulAdd(count, splat(step), splat(first)), out + k);
        count = hn::Add(count, splat(static_cast<float>(lanes())));
    }
}

void list_spans(const std::uint16_t* spans,
                std::size_t n,
                std::size_t span,
                float step,
                float* numbers,
                float* offsets)
{
    for (std::size_t j = 0; j < n; ++j) {
        for (std::size_t k = 0; k < span; k += lanes()) {
            const auto first = static_cast<float>(static_cast<int>(spans[j] * span + k));
            const vfloat number = hn::Add(hn::Iota(floats(), 0), splat(first));
            store(number, numbers + j * span + k);
            store(hn::Mul(number, splat(step)), offsets + j * span + k);
        }
    }
    std::fill_n(offsets + n * span, slack, offsets[n * span - 1]);
}
