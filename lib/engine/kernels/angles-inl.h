// SPDX-License-Identifier: GPL-3.0-or-later

// Angles, in turns. The polynomials are minimax fits.

//! The cosine and sine of 2 pi turns, within 6e-7, for sizes below 2^22.
HWY_INLINE void phasor(vfloat turns, vfloat& real, vfloat& imag)
{
    vfloat whole;
    round_to_int(turns, whole);
    const vfloat f = hn::Sub(turns, whole);
    const vfloat f2 = hn::Mul(f, f);
    const vfloat f4 = hn::Mul(f2, f2);
    const auto line = [&](float at_0, float slope)
                          HWY_ATTR { return hn::MulAdd(f2, splat(slope), splat(at_0)); };
    vfloat s = line(41.2053523F, -12.2711935F);
    s = hn::MulAdd(f4, s, line(81.596183F, -76.580091F));
    imag = hn::Mul(f, hn::MulAdd(f4, s, line(6.28318282F, -41.3414214F)));
    vfloat c = line(-25.9814415F, 6.54586335F);
    c = hn::MulAdd(f4, c, line(-85.4507691F, 60.1719016F));
    real = hn::MulAdd(f2, hn::MulAdd(f4, c, line(-19.7392058F, 64.9391622F)), splat(1));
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
