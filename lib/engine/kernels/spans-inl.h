// SPDX-License-Identifier: GPL-3.0-or-later

// Interpolation of slow gains between knots, and the test of where it is safe.

HWY_INLINE vfloat largest(vfloat a, vfloat b) { return hn::Max(hn::Abs(a), hn::Abs(b)); }

//! The other part of each complex number in the vector at parts + k.
HWY_INLINE vfloat other_part(const float* parts, std::size_t k)
{
#if HWY_TARGET == HWY_SCALAR
    return load(parts + (k ^ 1));
#else
    return hn::Reverse2(floats(), load(parts + k));
#endif
}

//! The smallest gain at which a parabola may pass the middle one of five knots, going by
//! the differences in one of their parts.
HWY_INLINE vfloat least_safe_gain(vfloat early, vfloat before, vfloat after, vfloat late)
{
    // A parabola misses by 3/128 of the fourth difference and 1/125 of the third, here
    // 1e-4 of the gain. The first differences keep it away from zero, where any miss is a
    // large share of the gain.
    constexpr float per_fourth = 256;
    constexpr float per_third = 80;
    constexpr float per_first = 4;
    const vfloat twice_third = hn::Sub(hn::Sub(late, before), hn::Sub(after, early));
    const vfloat fourth =
        hn::MulAdd(splat(3), hn::Sub(before, after), hn::Sub(late, early));
    return hn::Max(hn::MulAdd(hn::Abs(fourth),
                              splat(per_fourth),
                              hn::Mul(hn::Abs(twice_third), splat(per_third / 2))),
                   hn::Mul(largest(before, after), splat(per_first)));
}

//! Fits the parabolas from the k-th part of the knots on, and returns a bit for each lane
//! whose span begins at an unsafe knot. Equal knots give exactly their value.
HWY_INLINE std::uint64_t fit_vector(float* curves, std::size_t k, std::size_t stride)
{
    const float* knot = curves + k;
    const vfloat early = hn::Sub(load(knot - 2), load(knot - 4));
    const vfloat before = hn::Sub(load(knot), load(knot - 2));
    const vfloat after = hn::Sub(load(knot + 2), load(knot));
    const vfloat late = hn::Sub(load(knot + 4), load(knot + 2));
    const vfloat gain = largest(load(knot), other_part(curves, k));
    const vfloat square = hn::Mul(hn::Sub(late, before), splat(0.25F));
    store(hn::Sub(after, square), curves + stride + k);
    store(square, curves + 2 * stride + k);

    std::array<std::uint8_t, 8> bits{};
    hn::StoreMaskBits(
        floats(), hn::Gt(least_safe_gain(early, before, after, late), gain), bits.data());
    return bits[0] | std::uint64_t{ bits[1] } << 8;
}

std::size_t
fit_parabolas(cfloat* curves, std::size_t n, std::size_t stride, std::uint16_t* rough)
{
    // Two bits for each knot; a span is rough if either end is unsafe.
    std::array<std::uint64_t, most_spans / 32 + 2> unsafe{};
    for (std::size_t first = 0; first < 2 * n + 2; first += 64) {
        const std::size_t size = std::min<std::size_t>(64, 2 * n + 2 - first);
        std::uint64_t bits = 0;
        for (std::size_t k = 0; k < size; k += lanes()) {
            bits |= fit_vector(reinterpret_cast<float*>(curves), first + k, 2 * stride)
                    << k;
        }
        unsafe[first / 64] = (bits | bits >> 1) & 0x5555555555555555;
    }
    std::size_t count = 0;
    for (std::size_t word = 0; word * 32 < n; ++word) {
        std::uint64_t bits = unsafe[word] | unsafe[word] >> 2 | unsafe[word + 1] << 62;
        if (n - word * 32 < 32) {
            bits &= (std::uint64_t{ 1 } << n % 32 * 2) - 1;
        }
        for (; bits != 0; bits &= bits - 1) {
            rough[count++] = static_cast<std::uint16_t>(
                word * 32 + hwy::Num0BitsBelowLS1Bit_Nonzero64(bits) / 2);
        }
    }
    return count;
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

//! first, first + 1, and so on.
HWY_INLINE vfloat numbers_from(std::size_t first)
{
    return hn::ConvertTo(
        floats(),
        hn::Add(hn::Iota(ints(), 0), hn::Set(ints(), static_cast<std::int32_t>(first))));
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
                std::size_t origin,
                std::size_t span,
                float step,
                float* numbers,
                float* offsets)
{
    const vfloat first = splat(static_cast<float>(static_cast<int>(origin * span)));
    for (std::size_t j = 0; j < n; ++j) {
        for (std::size_t k = 0; k < span; k += lanes()) {
            const vfloat number = numbers_from(spans[j] * span + k);
            store(number, numbers + j * span + k);
            store(hn::Mul(hn::Sub(number, first), splat(step)), offsets + j * span + k);
        }
    }
    std::fill_n(offsets + n * span, slack, offsets[n * span - 1]);
}
