// SPDX-License-Identifier: GPL-3.0-or-later

// The logarithm and exponential of the per-sample path. Their arguments are known to be
// normal numbers, so these take half the operations of Highway's, and no division.
// The polynomials are minimax fits.

//! log(x) for positive x, within 3e-7 and rounding.
HWY_INLINE vfloat quick_log(vfloat x)
{
    // x = 2^e (1 + f), with 1 + f from sqrt(1/2) to sqrt(2)
    const vint bits = hn::BitCast(ints(), x);
    const vint e = hn::ShiftRight<23>(hn::Sub(bits, hn::Set(ints(), 0x3f3504f3)));
    const vfloat f =
        hn::Sub(hn::BitCast(floats(), hn::Sub(bits, hn::ShiftLeft<23>(e))), splat(1));
    const vfloat f2 = hn::Mul(f, f);
    vfloat p = hn::MulAdd(f2,
                          splat(0.118274719F),
                          hn::MulAdd(f, splat(-0.189019769F), splat(0.206046745F)));
    p = hn::MulAdd(f2, p, hn::MulAdd(f, splat(-0.248813391F), splat(0.333032995F)));
    p = hn::MulAdd(f2, p, hn::MulAdd(f, splat(-0.50001967F), splat(1.00000322F)));
    return hn::MulAdd(f, p, hn::Mul(hn::ConvertTo(floats(), e), splat(0.693147181F)));
}

//! 2^y for y from -125 to 127, within a relative 2e-7.
HWY_INLINE vfloat quick_exp2(vfloat y)
{
    vfloat rounded;
    const vint whole = round_to_int(y, rounded);
    const vfloat f = hn::Sub(y, rounded);
    const vfloat f2 = hn::Mul(f, f);
    vfloat p = hn::MulAdd(f, splat(0.00132647273F), splat(0.00967151299F));
    p = hn::MulAdd(f2, p, hn::MulAdd(f, splat(0.0555073358F), splat(0.240222424F)));
    p = hn::MulAdd(f2, p, hn::MulAdd(f, splat(0.693147004F), splat(1)));
    return hn::BitCast(floats(),
                       hn::Add(hn::BitCast(ints(), p), hn::ShiftLeft<23>(whole)));
}
