// SPDX-License-Identifier: GPL-3.0-or-later

// From the level log z to the faded signal: power transform, phase, product.

void envelopes(power_law law, float* levels, std::size_t n)
{
    constexpr float per_neper = 1.44269504F;
    const vfloat exponent = splat(law.exponent * per_neper);
    const vfloat offset = splat(law.offset * per_neper);
    for (std::size_t k = 0; k < n; k += lanes()) {
        const vfloat y = hn::MulAdd(load(levels + k), exponent, offset);
        store(quick_exp2(
                  hn::Min(hn::Max(y, splat(-80 * per_neper)), splat(80 * per_neper))),
              levels + k);
    }
}

void rotate(const float* envelopes,
            const float* real,
            const float* imag,
            cfloat* out,
            std::size_t n)
{
    if (real == nullptr) {
        for (std::size_t k = 0; k < n; k += lanes()) {
            store(load(envelopes + k), splat(0), out + k);
        }
        return;
    }
    for (std::size_t k = 0; k < n; k += lanes()) {
        const vfloat r = load(envelopes + k);
        store(hn::Mul(load(real + k), r), hn::Mul(load(imag + k), r), out + k);
    }
}

void shift(std::uint64_t first, std::uint64_t step, std::size_t n, cfloat* gains)
{
    // Every vector starts from the exact phase, so 32 bits are enough within it.
    const auto top = [](std::uint64_t turns) {
        return static_cast<std::uint32_t>(turns >> 32);
    };
    const vword ahead = hn::Mul(hn::Iota(words(), 0), hn::Set(words(), top(step)));
    for (std::size_t k = 0; k < n; k += lanes()) {
        const vword turns = hn::Add(ahead, hn::Set(words(), top(first + k * step)));
        vfloat c;
        vfloat s;
        phasor(
            hn::Mul(hn::ConvertTo(floats(), hn::BitCast(ints(), turns)), splat(0x1p-32F)),
            c,
            s);
        vfloat re;
        vfloat im;
        load(gains + k, re, im);
        multiply_by(c, s, re, im);
        store(re, im, gains + k);
    }
}

HWY_INLINE void multiply_vector(const cfloat* a, const cfloat* b, cfloat* out)
{
#if HWY_TARGET == HWY_SCALAR
    *out = { a->real() * b->real() - a->imag() * b->imag(),
             a->imag() * b->real() + a->real() * b->imag() };
#else
    for (std::size_t k = 0; k < 2 * lanes(); k += lanes()) {
        const vfloat x = load(reinterpret_cast<const float*>(a) + k);
        const vfloat y = load(reinterpret_cast<const float*>(b) + k);
        const vfloat turned =
            hn::Xor(hn::Reverse2(floats(), x), hn::OddEven(splat(0.F), splat(-0.F)));
        store(hn::MulAdd(x, hn::DupEven(y), hn::Mul(turned, hn::DupOdd(y))),
              reinterpret_cast<float*>(out) + k);
    }
#endif
}

void multiply(const cfloat* a, const cfloat* b, cfloat* out, std::size_t n)
{
    std::size_t k = 0;
    for (; k + lanes() <= n; k += lanes()) {
        multiply_vector(a + k, b + k, out + k);
    }
    if (k < n) { // the rest takes the same arithmetic, so that no cut changes a bit
        std::array<std::array<cfloat, slack>, 2> last{};
        std::copy(a + k, a + n, last[0].data());
        std::copy(b + k, b + n, last[1].data());
        multiply_vector(last[0].data(), last[1].data(), last[0].data());
        std::copy_n(last[0].data(), n - k, out + k);
    }
}

HWY_INLINE vfloat magnitude_vector(const cfloat* in)
{
    vfloat re;
    vfloat im;
    load(in, re, im);
    const vfloat large = hn::Max(hn::Abs(re), hn::Abs(im));
    const vfloat ratio =
        hn::Div(hn::Min(hn::Abs(re), hn::Abs(im)), hn::Max(large, splat(2e-38F)));
    return hn::Mul(large, hn::Sqrt(hn::MulAdd(ratio, ratio, splat(1))));
}

void magnitudes(const cfloat* in, float* out, std::size_t n)
{
    std::size_t k = 0;
    for (; k + lanes() <= n; k += lanes()) {
        store(magnitude_vector(in + k), out + k);
    }
    if (k < n) {
        std::array<cfloat, slack> last_in{};
        std::array<float, slack> last_out{};
        std::copy(in + k, in + n, last_in.data());
        store(magnitude_vector(last_in.data()), last_out.data());
        std::copy_n(last_out.data(), n - k, out + k);
    }
}
