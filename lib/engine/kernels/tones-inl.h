// SPDX-License-Identifier: GPL-3.0-or-later

// A tone, exp(2 pi j (first + slope * offsets)), and what it does to pairs (real, imag).

//! Calls change(cosine, sine, real, imag) for each vector of pairs.
template <class Change>
HWY_INLINE void with_tone(float first,
                          float slope,
                          const float* offsets,
                          std::size_t n,
                          float* real,
                          float* imag,
                          Change change)
{
    vfloat c;
    vfloat s;
    phasor(splat(first), c, s);
    for (std::size_t k = 0; k < n; k += lanes()) {
        if (slope != 0) {
            phasor(hn::MulAdd(load(offsets + k), splat(slope), splat(first)), c, s);
        }
        vfloat re = load(real + k);
        vfloat im = load(imag + k);
        change(c, s, re, im);
        store(re, real + k);
        store(im, imag + k);
    }
}

void add_tone(float amplitude,
              float first,
              float slope,
              const float* offsets,
              std::size_t n,
              float* real,
              float* imag)
{
    const auto add = [amplitude](vfloat c, vfloat s, vfloat& re, vfloat& im) HWY_ATTR {
        re = hn::MulAdd(c, splat(amplitude), re);
        im = hn::MulAdd(s, splat(amplitude), im);
    };
    with_tone(first, slope, offsets, n, real, imag, add);
}

void spin(float first,
          float slope,
          const float* offsets,
          std::size_t n,
          float* real,
          float* imag)
{
    const auto turn = [](vfloat c, vfloat s, vfloat& re, vfloat& im)
                          HWY_ATTR { multiply_by(c, s, re, im); };
    with_tone(first, slope, offsets, n, real, imag, turn);
}

void pull(float by,
          float first,
          float slope,
          const float* offsets,
          std::size_t n,
          float* real,
          float* imag)
{
    // For a unit p, the quotient is conj(p) (p + q)^2 / |p + q|^2.
    const auto move = [by](vfloat c, vfloat s, vfloat& re, vfloat& im) HWY_ATTR {
        const vfloat x = hn::MulAdd(c, splat(by), re);
        const vfloat y = hn::MulAdd(s, splat(by), im);
        const vfloat scale = hn::Div(splat(1), hn::MulAdd(x, x, hn::Mul(y, y)));
        im = hn::Neg(im);
        multiply_by(x, y, re, im);
        multiply_by(hn::Mul(x, scale), hn::Mul(y, scale), re, im);
    };
    with_tone(first, slope, offsets, n, real, imag, move);
}
