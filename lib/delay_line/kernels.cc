// SPDX-License-Identifier: GPL-3.0-or-later
#include "delay_line/kernels.h"

#include <algorithm>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "delay_line/kernels.cc"
#include <hwy/foreach_target.h> // must come before highway.h

#include <hwy/cache_control.h>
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

void join_scaled(planes in, const cfloat* factors, std::size_t n, cfloat* out)
{
    const auto write = [&](std::size_t k, cfloat* to) HWY_ATTR {
        vfloat c;
        vfloat s;
        load(factors + k, c, s);
        vfloat re = load(in.real + k);
        vfloat im = load(in.imag + k);
        multiply_by(c, s, re, im);
        store(re, im, to);
    };
    std::size_t k = 0;
    for (; k + lanes() <= n; k += lanes()) {
        write(k, out + k);
    }
    if (k != n) {
        std::array<cfloat, slack> last;
        write(k, last.data());
        std::copy_n(last.data(), n - k, out + k);
    }
}

#include "delay_line/bundles-inl.h"

#include "delay_line/halfway-inl.h"
#include "delay_line/readers-inl.h"

#include "delay_line/curved-inl.h"
#include "delay_line/lines-inl.h"
#include "delay_line/straight-inl.h"

} // namespace

const kernel_table* table()
{
    static constexpr kernel_table all{ split,
                                       join,
                                       join_scaled,
                                       halfway,
                                       interpolate,
                                       interpolate_drifting,
                                       straighten,
                                       spread,
                                       add_straight,
                                       add_path<filtered_reader<true>>,
                                       add_path<drifting_reader>,
                                       add_smooth,
                                       add_listed };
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
