// SPDX-License-Identifier: GPL-3.0-or-later

// Vector types and loads that the kernels share.

using floats = hn::CappedTag<float, slack>;
using ints = hn::RebindToSigned<floats>;
using words = hn::RebindToUnsigned<floats>;
using vfloat = hn::Vec<floats>;
using vint = hn::Vec<ints>;
using vword = hn::Vec<words>;

HWY_INLINE std::size_t lanes() { return hn::Lanes(floats()); }
HWY_INLINE vfloat splat(float value) { return hn::Set(floats(), value); }
HWY_INLINE vfloat load(const float* from) { return hn::LoadU(floats(), from); }
HWY_INLINE void store(vfloat value, float* to) { hn::StoreU(value, floats(), to); }

HWY_INLINE void load(const cfloat* from, vfloat& real, vfloat& imag)
{
    hn::LoadInterleaved2(floats(), reinterpret_cast<const float*>(from), real, imag);
}

HWY_INLINE void store(vfloat real, vfloat imag, cfloat* to)
{
    hn::StoreInterleaved2(real, imag, floats(), reinterpret_cast<float*>(to));
}

//! (real, imag) *= (c, s)
HWY_INLINE void multiply_by(vfloat c, vfloat s, vfloat& real, vfloat& imag)
{
    const vfloat turned = hn::NegMulAdd(imag, s, hn::Mul(real, c));
    imag = hn::MulAdd(real, s, hn::Mul(imag, c));
    real = turned;
}

HWY_INLINE vfloat parabola_at(vfloat t, vfloat c0, vfloat c1, vfloat c2)
{
    return hn::MulAdd(hn::MulAdd(c2, t, c1), t, c0);
}

//! By Horner's rule. The constant comes first.
template <class... Floats>
HWY_INLINE vfloat polynomial([[maybe_unused]] vfloat t, float constant, Floats... higher)
{
    if constexpr (sizeof...(higher) == 0) {
        return splat(constant);
    } else {
        return hn::MulAdd(polynomial(t, higher...), t, splat(constant));
    }
}

//! Rounds to the nearest whole number, for sizes below 2^22. The sum's last bits hold the
//! integer, which spares the slow conversions and their handling of overflow.
HWY_INLINE vint round_to_int(vfloat value, vfloat& rounded)
{
    const vfloat shift = splat(0x1.8p23F);
    const vfloat sum = hn::Add(value, shift);
    rounded = hn::Sub(sum, shift);
    return hn::Sub(hn::BitCast(ints(), sum), hn::BitCast(ints(), shift));
}

#if HWY_ARCH_X86 && HWY_TARGET != HWY_SCALAR

//! Fills each 128-bit block b with the four floats at table + index[4 * b].
template <class D>
HWY_INLINE hn::Vec<D> load_blocks(D d, const float* table, const std::int32_t* index)
{
    if constexpr (hn::MaxLanes(D()) == 4) {
        return hn::LoadU(d, table + *index);
    } else {
        const hn::Half<D> half;
        return hn::Combine(d,
                           load_blocks(half, table, index + hn::Lanes(half)),
                           load_blocks(half, table, index));
    }
}

//! Lane k of (a, b, c, d) gets the four floats at table + index[k]. Loading whole rows
//! and transposing them is several times faster than four gather instructions.
HWY_INLINE void load_rows(const float* table,
                          const std::int32_t* index,
                          vfloat& a,
                          vfloat& b,
                          vfloat& c,
                          vfloat& d)
{
    const floats tag;
    const vfloat row0 = load_blocks(tag, table, index);
    const vfloat row1 = load_blocks(tag, table, index + 1);
    const vfloat row2 = load_blocks(tag, table, index + 2);
    const vfloat row3 = load_blocks(tag, table, index + 3);
    const vfloat ab_even = hn::InterleaveLower(tag, row0, row2);
    const vfloat ab_odd = hn::InterleaveLower(tag, row1, row3);
    const vfloat cd_even = hn::InterleaveUpper(tag, row0, row2);
    const vfloat cd_odd = hn::InterleaveUpper(tag, row1, row3);
    a = hn::InterleaveLower(tag, ab_even, ab_odd);
    b = hn::InterleaveUpper(tag, ab_even, ab_odd);
    c = hn::InterleaveLower(tag, cd_even, cd_odd);
    d = hn::InterleaveUpper(tag, cd_even, cd_odd);
}

#else

HWY_INLINE void load_rows(const float* table,
                          const std::int32_t* index,
                          vfloat& a,
                          vfloat& b,
                          vfloat& c,
                          vfloat& d)
{
    const vint rows = hn::LoadU(ints(), index);
    a = hn::GatherIndex(floats(), table, rows);
    b = hn::GatherIndex(floats(), table + 1, rows);
    c = hn::GatherIndex(floats(), table + 2, rows);
    d = hn::GatherIndex(floats(), table + 3, rows);
}

#endif
