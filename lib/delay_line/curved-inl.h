// SPDX-License-Identifier: GPL-3.0-or-later

// Sums of paths whose gains are parabolas or are listed, taken one path at a time.

//! One span's parabola. As a local value, its coefficients stay in registers.
class parabola
{
public:
    HWY_INLINE parabola(const engine::parabolas& all, std::size_t span)
    {
        for (std::size_t power = 0; power < 3; ++power) {
            d_real[power] = all.coefficients[span + power * all.stride].real();
            d_imag[power] = all.coefficients[span + power * all.stride].imag();
        }
    }

    HWY_INLINE vfloat real(vfloat t) const { return at(d_real, t); }
    HWY_INLINE vfloat imag(vfloat t) const { return at(d_imag, t); }

private:
    static HWY_INLINE vfloat at(const std::array<float, 3>& c, vfloat t)
    {
        return parabola_at(t, splat(c[0]), splat(c[1]), splat(c[2]));
    }

    std::array<float, 3> d_real;
    std::array<float, 3> d_imag;
};

//! The filter waits for its loads and the parabolas for the multipliers, so in one loop
//! they take little longer than either.
template <class Reader, bool two>
void smooth_loop(const delayed& input,
                 const smooth_link* links,
                 std::size_t first,
                 std::size_t n)
{
    const Reader reader(input);
    const smooth_link one = links[0]; // copies, which the stores below cannot alias
    const smooth_link other = links[two ? 1 : 0];
    const std::size_t span = one.gains.span;
    const std::size_t bits = hwy::Num0BitsBelowLS1Bit_Nonzero64(span);
    const vfloat step = splat(1 / static_cast<float>(static_cast<int>(span)));
    const vfloat advance = hn::Mul(splat(static_cast<float>(lanes())), step);
    for (std::size_t k = 0; k < n;) {
        const std::size_t into = (first + k) & (span - 1);
        const std::size_t end = std::min(n, k + span - into);
        const parabola g(one.gains, (first + k) >> bits);
        const parabola h(other.gains, (first + k) >> bits);
        vfloat t = hn::Mul(numbers_from(into), step);
        do {
            bundle<few> x;
            reader.read(k, x);
#pragma GCC unroll 2
            for (std::size_t j = 0; j < few; ++j) {
                add_product(x, j, g.real(t), g.imag(t), one.sum + k);
                if constexpr (two) {
                    add_product(x, j, h.real(t), h.imag(t), other.sum + k);
                }
                t = hn::Add(t, advance);
            }
            k += few * lanes();
        } while (k < end);
    }
}

void add_smooth(const delayed& x,
                const smooth_link* links,
                std::size_t n_links,
                std::size_t first,
                std::size_t n)
{
    for (std::size_t k = 0; k + 1 < n_links; k += 2) {
        (x.filtered() ? smooth_loop<filtered_reader<false>, true>
                      : smooth_loop<exact_reader, true>)(x, links + k, first, n);
    }
    if (n_links % 2 == 1) {
        (x.filtered()
             ? smooth_loop<filtered_reader<false>, false>
             : smooth_loop<exact_reader, false>)(x, links + n_links - 1, first, n);
    }
}

template <class Reader>
void listed_loop(const delayed& input, const cfloat* gains, std::size_t n, planes sum)
{
    const Reader reader(input);
    for (std::size_t k = 0; k < n; k += few * lanes()) {
        bundle<few> x;
        reader.read(k, x);
#pragma GCC unroll 2
        for (std::size_t j = 0; j < few; ++j) {
            vfloat re;
            vfloat im;
            load(gains + k + j * lanes(), re, im);
            add_product(x, j, re, im, sum + k);
        }
    }
}

void add_listed(const delayed& x, const cfloat* gains, std::size_t n, planes sum)
{
    (x.filtered() ? listed_loop<filtered_reader<false>>
                  : listed_loop<exact_reader>)(x, gains, n, sum);
}
