// SPDX-License-Identifier: GPL-3.0-or-later
#include "delay_line/kernels.h"

#include <algorithm>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "delay_line/kernels.cc"
#include <hwy/foreach_target.h> // must come before highway.h

#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace gr::alphamu::multipath::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

#include "engine/kernels/vectors-inl.h"

void split(const cfloat* in, std::size_t n, planes out)
{
    std::size_t k = 0;
    for (; k + lanes() <= n; k += lanes()) {
        vfloat re;
        vfloat im;
        load(in + k, re, im);
        store(re, out.real + k);
        store(im, out.imag + k);
    }
    for (; k < n; ++k) {
        out.real[k] = in[k].real();
        out.imag[k] = in[k].imag();
    }
}

void join(planes in, std::size_t n, cfloat* out)
{
    std::size_t k = 0;
    for (; k + lanes() <= n; k += lanes()) {
        store(load(in.real + k), load(in.imag + k), out + k);
    }
    for (; k < n; ++k) {
        out[k] = { in.real[k], in.imag[k] };
    }
}

void halfway(const float* in, std::size_t n, float* out)
{
    constexpr std::size_t side = halfway_taps.size();
    for (std::size_t k = 0; k < n; k += lanes()) {
        const float* earlier = in + k - side;
        vfloat sum = splat(0);
#pragma GCC unroll 11
        for (std::size_t j = 0; j < side; ++j) {
            const std::size_t m = side - 1 - j; // the small ones first
            const vfloat pair = hn::Add(load(earlier - m), load(earlier + 1 + m));
            sum = hn::MulAdd(pair, splat(halfway_taps[m]), sum);
        }
        store(sum, out + k);
    }
}

void interpolate(
    const path_taps& given, planes whole, planes half, std::size_t n, planes out)
{
    const path_taps taps = given; // a copy, which the stores below cannot alias
    const auto weighed = [&](const float* x, const float* h) HWY_ATTR {
        vfloat sum = hn::Mul(load(x), splat(taps[0]));
        sum = hn::MulAdd(load(x - 1), splat(taps[1]), sum);
        sum = hn::MulAdd(load(x - 2), splat(taps[2]), sum);
        sum = hn::MulAdd(load(h), splat(taps[3]), sum);
        sum = hn::MulAdd(load(h - 1), splat(taps[4]), sum);
        return hn::MulAdd(load(h - 2), splat(taps[5]), sum);
    };
    for (std::size_t k = 0; k < n; k += lanes()) {
        const vfloat re = weighed(whole.real + k, half.real + k);
        const vfloat im = weighed(whole.imag + k, half.imag + k);
        store(re, out.real + k);
        store(im, out.imag + k);
    }
}

HWY_INLINE void add_product(vfloat re, vfloat im, planes x, planes sum, std::size_t k)
{
    const vfloat a = load(x.real + k);
    const vfloat b = load(x.imag + k);
    const vfloat real = hn::NegMulAdd(b, im, hn::MulAdd(a, re, load(sum.real + k)));
    const vfloat imag = hn::MulAdd(b, re, hn::MulAdd(a, im, load(sum.imag + k)));
    store(real, sum.real + k);
    store(imag, sum.imag + k);
}

void add_smooth(const engine::cubic_spans& given,
                std::size_t first,
                std::size_t n,
                planes x,
                planes sum)
{
    const engine::cubic_spans gains = given;
    const std::size_t bits = hwy::Num0BitsBelowLS1Bit_Nonzero64(gains.span);
    const vfloat step = splat(1 / static_cast<float>(gains.span));
    const vfloat advance = hn::Mul(splat(static_cast<float>(lanes())), step);
    for (std::size_t k = 0; k < n;) {
        const cfloat* c = gains.coefficients + ((first + k) >> bits);
        const std::size_t into = (first + k) & (gains.span - 1);
        const std::size_t end = std::min(n, k + gains.span - into);
        const std::array<cfloat, 4> own{
            c[0], c[gains.stride], c[2 * gains.stride], c[3 * gains.stride]
        };
        vfloat t = hn::Mul(hn::Add(hn::Iota(floats(), 0),
                                   splat(static_cast<float>(static_cast<int>(into)))),
                           step);
        for (; k < end; k += lanes()) {
            const vfloat re = cubic_at(t,
                                       splat(own[0].real()),
                                       splat(own[1].real()),
                                       splat(own[2].real()),
                                       splat(own[3].real()));
            const vfloat im = cubic_at(t,
                                       splat(own[0].imag()),
                                       splat(own[1].imag()),
                                       splat(own[2].imag()),
                                       splat(own[3].imag()));
            add_product(re, im, x, sum, k);
            t = hn::Add(t, advance);
        }
    }
}

void add_listed(const cfloat* gains, std::size_t n, planes x, planes sum)
{
    for (std::size_t k = 0; k < n; k += lanes()) {
        vfloat re;
        vfloat im;
        load(gains + k, re, im);
        add_product(re, im, x, sum, k);
    }
}

} // namespace

const kernel_table* table()
{
    static constexpr kernel_table all{ split,       join,       halfway,
                                       interpolate, add_smooth, add_listed };
    return &all;
}

} // namespace gr::alphamu::multipath::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace gr::alphamu::multipath {

HWY_EXPORT(table);

const kernel_table& kernels() { return *HWY_DYNAMIC_DISPATCH(table)(); }

} // namespace gr::alphamu::multipath
#endif
