// SPDX-License-Identifier: GPL-3.0-or-later

// The logarithm and exponential of the per-sample path. Their arguments are known to be
// normal numbers, so these take half the operations of Highway's, and no division.
// The polynomials are minimax fits.

//! scale * log(x) + shift for positive x. The logarithm is within 3e-7 and rounding.
HWY_INLINE vfloat quick_log(vfloat x, float scale = 1, float shift = 0)
{
    // x = 2^e (1 + f), with 1 + f from sqrt(1/2) to sqrt(2)
    const vint bits = hn::BitCast(ints(), x);
    const vint e = hn::ShiftRight<23>(hn::Sub(bits, hn::Set(ints(), 0x3f3504f3)));
    const vfloat f =
        hn::Sub(hn::BitCast(floats(), hn::Sub(bits, hn::ShiftLeft<23>(e))), splat(1));
    const vfloat p = polynomial(f,
                                scale * 1.00000322F,
                                scale * -0.50001967F,
                                scale * 0.333032995F,
                                scale * -0.248813391F,
                                scale * 0.206046745F,
                                scale * -0.189019769F,
                                scale * 0.118274719F);
    return hn::MulAdd(
        f, p, polynomial(hn::ConvertTo(floats(), e), shift, scale * 0.693147181F));
}

//! 2^y for y from -125 to 127, within a relative 2e-7.
HWY_INLINE vfloat quick_exp2(vfloat y)
{
    vfloat rounded;
    const vint whole = round_to_int(y, rounded);
    const vfloat p = polynomial(hn::Sub(y, rounded),
                                1.F,
                                0.693147004F,
                                0.240222424F,
                                0.0555073358F,
                                0.00967151299F,
                                0.00132647273F);
    return hn::BitCast(floats(),
                       hn::Add(hn::BitCast(ints(), p), hn::ShiftLeft<23>(whole)));
}
