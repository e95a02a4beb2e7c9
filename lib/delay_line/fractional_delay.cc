// SPDX-License-Identifier: GPL-3.0-or-later
#include "delay_line/fractional_delay.h"

#include <cmath>

namespace gr::alphamu::multipath {
namespace {

using engine::pi;

//! A product such as 1e-6 * 5e6 misses its whole number by far less than this.
constexpr double whole_tolerance = 1e-7;

constexpr double half_age = fractional_delay::latency - 0.5;
constexpr std::size_t size = std::tuple_size_v<path_taps>;

/*!
 * The taps at those lags from the wanted delay that have the least squared error of gain
 * and of group delay, the halfway filter's own ripple included. The frequencies crowd
 * towards the band's edge, which evens the error out.
 */
path_taps design(const std::array<double, size>& lags)
{
    constexpr int frequencies = 24;
    constexpr double delay_weight = 0.2;
    std::array<std::array<double, size + 1>, size> equations{};
    for (int k = 0; k < frequencies; ++k) {
        const double w = 0.8 * pi * std::cos((k + 0.5) * pi / (2 * frequencies));
        double ripple = 0;
        double ripple_slope = 0;
        for (std::size_t m = 0; m < halfway_taps.size(); ++m) {
            const double lag = static_cast<double>(m) + 0.5;
            ripple += 2 * halfway_taps[m] * std::cos(w * lag);
            ripple_slope -= 2 * halfway_taps[m] * lag * std::sin(w * lag);
        }
        std::array<double, size> gain{};
        std::array<double, size> delay{};
        for (std::size_t i = 0; i < size; ++i) {
            const bool half = i >= size / 2;
            gain[i] = (half ? ripple : 1) * std::cos(w * lags[i]);
            delay[i] = delay_weight * (lags[i] * gain[i] +
                                       (half ? ripple_slope * std::sin(w * lags[i]) : 0));
        }
        for (std::size_t i = 0; i < size; ++i) {
            for (std::size_t j = 0; j < size; ++j) {
                equations[i][j] += gain[i] * gain[j] + delay[i] * delay[j];
            }
            equations[i][size] += gain[i];
        }
    }
    // They are positive definite, so elimination needs no pivots.
    for (std::size_t i = 0; i < size; ++i) {
        for (std::size_t other = 0; other < size; ++other) {
            const double factor = other == i ? 0 : equations[other][i] / equations[i][i];
            for (std::size_t j = 0; j <= size; ++j) {
                equations[other][j] -= factor * equations[i][j];
            }
        }
    }
    path_taps taps{};
    for (std::size_t i = 0; i < size; ++i) {
        taps[i] = static_cast<float>(equations[i][size] / equations[i][i]);
    }
    return taps;
}

} // namespace

fractional_delay::fractional_delay(double samples)
    : d_exact(std::abs(samples - std::round(samples)) < whole_tolerance),
      d_whole_age(std::lround(samples) - (d_exact ? 0 : 1))
{
    if (!d_exact) {
        d_half_age =
            static_cast<std::ptrdiff_t>(samples) - static_cast<std::ptrdiff_t>(latency);
        const double whole = static_cast<double>(d_whole_age) - samples;
        const double half = static_cast<double>(d_half_age) + half_age - samples;
        d_taps = design({ whole, whole + 1, whole + 2, half, half + 1, half + 2 });
    }
}

} // namespace gr::alphamu::multipath
