// SPDX-License-Identifier: GPL-3.0-or-later

// Cubic interpolation of slow gains between knots, and the test of where it is safe.

HWY_INLINE vfloat largest(vfloat a, vfloat b) { return hn::Max(hn::Abs(a), hn::Abs(b)); }

//! The smallest gain at which one component of six knots may be interpolated.
HWY_INLINE vfloat least_safe_gain(const float* knots)
{
    // A cubic misses by 3/128 of the fourth difference. The first differences keep it
    // away from zero, where a small miss would still be a large share of the gain.
    constexpr float per_fourth = 512;
    constexpr float per_first = 4;
    const vfloat d0 = hn::Sub(load(knots + 1), load(knots));
    const vfloat d1 = hn::Sub(load(knots + 2), load(knots + 1));
    const vfloat d2 = hn::Sub(load(knots + 3), load(knots + 2));
    const vfloat d3 = hn::Sub(load(knots + 4), load(knots + 3));
    const vfloat d4 = hn::Sub(load(knots + 5), load(knots + 4));
    const vfloat early = hn::MulAdd(splat(3), hn::Sub(d1, d2), hn::Sub(d3, d0));
    const vfloat late = hn::MulAdd(splat(3), hn::Sub(d2, d3), hn::Sub(d4, d1));
    return hn::Max(hn::Mul(largest(early, late), splat(per_fourth)),
                   hn::Mul(largest(largest(d1, d2), d3), splat(per_first)));
}

void rough_spans(const cfloat* knots, float* rough, std::size_t n)
{
    std::array<float, batch + 2 * slack> re;
    std::array<float, batch + 2 * slack> im;
    for (std::size_t done = 0; done < n; done += batch) {
        const std::size_t size = std::min(batch, n - done);
        for (std::size_t k = 0; k < size + 5 + slack; ++k) {
            re[k] = knots[done + k].real();
            im[k] = knots[done + k].imag();
        }
        for (std::size_t k = 0; k < size; k += lanes()) {
            const vfloat gain = hn::Min(largest(load(&re[k + 2]), load(&im[k + 2])),
                                        largest(load(&re[k + 3]), load(&im[k + 3])));
            const vfloat worst =
                hn::Max(least_safe_gain(&re[k]), least_safe_gain(&im[k]));
            store(hn::IfThenElseZero(hn::Gt(worst, gain), splat(1)), rough + done + k);
        }
    }
}

void fill_spans(const cfloat* knots, std::size_t span, cfloat* out, std::size_t n)
{
    // Lagrange weights of the differences from the span's first knot, so that equal
    // knots give exactly that value.
    std::array<float, max_span> before;
    std::array<float, max_span> next;
    std::array<float, max_span> after;
    const float step = 1.F / static_cast<float>(span);
    for (int k = 0; k < static_cast<int>(span); ++k) {
        const float t = static_cast<float>(k) * step;
        before[k] = t * (t - 1) * (t - 2) * (-1.F / 6);
        next[k] = (t + 1) * t * (t - 2) * -0.5F;
        after[k] = (t + 1) * t * (t - 1) * (1.F / 6);
    }

    const hn::CappedTag<float, 8> tag;
    for (std::size_t j = 0; j < n; ++j) {
        const cfloat first = knots[j + 2];
        const cfloat to_before = knots[j + 1] - first;
        const cfloat to_next = knots[j + 3] - first;
        const cfloat to_after = knots[j + 4] - first;
        for (std::size_t k = 0; k < span; k += hn::Lanes(tag)) {
            auto re = hn::Mul(hn::LoadU(tag, &before[k]), hn::Set(tag, to_before.real()));
            auto im = hn::Mul(hn::LoadU(tag, &before[k]), hn::Set(tag, to_before.imag()));
            re = hn::MulAdd(hn::LoadU(tag, &after[k]), hn::Set(tag, to_after.real()), re);
            im = hn::MulAdd(hn::LoadU(tag, &after[k]), hn::Set(tag, to_after.imag()), im);
            re = hn::MulAdd(hn::LoadU(tag, &next[k]), hn::Set(tag, to_next.real()), re);
            im = hn::MulAdd(hn::LoadU(tag, &next[k]), hn::Set(tag, to_next.imag()), im);
            hn::StoreInterleaved2(hn::Add(re, hn::Set(tag, first.real())),
                                  hn::Add(im, hn::Set(tag, first.imag())),
                                  tag,
                                  reinterpret_cast<float*>(out + j * span + k));
        }
    }
}
