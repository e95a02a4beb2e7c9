// SPDX-License-Identifier: GPL-3.0-or-later

// Angles, in turns. The polynomials are minimax fits.

//! The cosine and sine of 2 pi turns, within 7e-7, for sizes below 2^21.
HWY_INLINE void phasor(vfloat turns, vfloat& real, vfloat& imag)
{
    // The sum is rounded to half turns, and its last bit says if their number is odd.
    const vfloat shift = splat(0x1.8p22F);
    const vfloat sum = hn::Add(turns, shift);
    const vfloat f = hn::Sub(turns, hn::Sub(sum, shift));
    const vfloat sign =
        hn::BitCast(floats(), hn::ShiftLeft<31>(hn::BitCast(ints(), sum)));
    const vfloat f2 = hn::Mul(f, f);
    const vfloat s = polynomial(f2, 6.28316404F, -41.3371424F, 81.3407707F, -70.9934492F);
    const vfloat c =
        polynomial(f2, 1.F, -19.7391821F, 64.9352215F, -85.2540082F, 56.3406545F);
    imag = hn::Mul(hn::Xor(f, sign), s);
    real = hn::Xor(c, sign);
}

//! The angle of (real, imag) from -1/2 to 1/2, within 3e-7.
HWY_INLINE vfloat angle_of(vfloat real, vfloat imag)
{
    const vfloat x = hn::Abs(real);
    const vfloat y = hn::Abs(imag);
    const vfloat t = hn::Div(hn::Min(x, y), hn::Max(hn::Max(x, y), splat(1e-30F)));
    const vfloat t2 = hn::Mul(t, t);
    vfloat p = hn::MulAdd(t2, splat(-0.0018650707F), splat(0.00837887115F));
    p = hn::MulAdd(t2, p, splat(-0.0185296609F));
    p = hn::MulAdd(t2, p, splat(0.030802836F));
    p = hn::MulAdd(t2, p, splat(-0.0529385564F));
    p = hn::Mul(t, hn::MulAdd(t2, p, splat(0.159151317F)));
    p = hn::IfThenElse(hn::Gt(y, x), hn::Sub(splat(0.25F), p), p);
    p = hn::IfThenElse(hn::Lt(real, splat(0)), hn::Sub(splat(0.5F), p), p);
    return hn::CopySign(p, imag);
}
