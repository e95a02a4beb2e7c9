// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <array>
#include <complex>
#include <cstddef>

//! The delay line's filter. No result depends on its place in a call.
namespace gr::alphamu::multipath {

using sample = std::complex<float>;

constexpr std::size_t filter_length = 24;
using filter_taps = std::array<float, filter_length>;

//! filter() rounds its count up to a multiple of at most this, and needs room for that.
constexpr std::size_t filter_batch = 64;

//! out[i] = sum over k of taps[k] * in[i + k]
void filter(const filter_taps& taps, const sample* in, sample* out, std::size_t n);

} // namespace gr::alphamu::multipath
