// SPDX-License-Identifier: GPL-3.0-or-later

// Several vectors at a time, kept in registers.

//! A vector that can be put in an array, which a scalable vector itself cannot.
class held
{
public:
#if HWY_ARCH_X86
    HWY_INLINE vfloat get() const { return d_value; }
    HWY_INLINE void set(vfloat value) { d_value = value; }

private:
    vfloat d_value;
#else
    HWY_INLINE vfloat get() const { return load(d_lanes.data()); }
    HWY_INLINE void set(vfloat value) { store(value, d_lanes.data()); }

private:
    std::array<float, hn::MaxLanes(floats())> d_lanes;
#endif
};

//! Successive vectors of complex samples. Real and imaginary parts take turns.
template <std::size_t vectors>
using bundle = std::array<held, 2 * vectors>;

//! Where part i of a bundle lies.
HWY_INLINE float* part_of(planes x, std::size_t i)
{
    return (i % 2 == 0 ? x.real : x.imag) + i / 2 * lanes();
}

//! Has a value computed at this point. The compiler would rather finish one chain of
//! products before it begins the next, which leaves the multipliers waiting.
HWY_INLINE vfloat in_turn(vfloat value)
{
#if HWY_ARCH_X86 && HWY_TARGET <= HWY_AVX2
    asm volatile("" : "+v"(value.raw));
#endif
    return value;
}

//! Loads a vector that is used twice. The compiler would rather load it for each use.
HWY_INLINE vfloat load_once(const float* from)
{
    vfloat value = load(from);
#if HWY_ARCH_X86 && HWY_TARGET <= HWY_AVX2
    asm("" : "+v"(value.raw));
#endif
    return value;
}

//! (real, imag) += (a, b) * (re, im)
HWY_INLINE void
add_product(vfloat a, vfloat b, vfloat re, vfloat im, vfloat& real, vfloat& imag)
{
    real = hn::NegMulAdd(b, im, hn::MulAdd(a, re, real));
    imag = hn::MulAdd(b, re, hn::MulAdd(a, im, imag));
}

//! Adds vector j of `x`, times (re, im), to vector j of `sum`.
template <class Bundle>
HWY_INLINE void
add_product(const Bundle& x, std::size_t j, vfloat re, vfloat im, planes sum)
{
    vfloat real = load(part_of(sum, 2 * j));
    vfloat imag = load(part_of(sum, 2 * j + 1));
    add_product(x[2 * j].get(), x[2 * j + 1].get(), re, im, real, imag);
    store(real, part_of(sum, 2 * j));
    store(imag, part_of(sum, 2 * j + 1));
}

//! The numbers of a vector's samples, from `first` on.
HWY_INLINE vfloat numbers_from(std::size_t first)
{
    return hn::Add(hn::Iota(floats(), 0),
                   splat(static_cast<float>(static_cast<int>(first))));
}
