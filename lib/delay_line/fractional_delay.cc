// SPDX-License-Identifier: GPL-3.0-or-later
#include "delay_line/fractional_delay.h"

#include <Eigen/Cholesky>

#include <cmath>

namespace gr::alphamu::multipath {
namespace {

using engine::pi;

//! A product such as 1e-6 * 5e6 misses its whole number by far less than this.
constexpr double whole_tolerance = 1e-7;

constexpr double half_age = fractional_delay::latency - 0.5;
constexpr int size = std::tuple_size_v<path_taps>;

using per_tap = Eigen::Matrix<double, size, 1>;

/*!
 * The taps at those lags from the wanted delay that have the least squared error of gain
 * and of group delay, the halfway filter's own ripple included. The frequencies crowd
 * towards the band's edge, which evens the error out.
 */
path_taps design(const per_tap& lags)
{
    constexpr int frequencies = 24;
    constexpr double delay_weight = 0.2;
    Eigen::Matrix<double, size, size> products = decltype(products)::Zero();
    per_tap wanted = per_tap::Zero();
    for (int k = 0; k < frequencies; ++k) {
        const double w = 0.8 * pi * std::cos((k + 0.5) * pi / (2 * frequencies));
        double ripple = 0;
        double ripple_slope = 0;
        for (std::size_t m = 0; m < halfway_taps.size(); ++m) {
            const double lag = static_cast<double>(m) + 0.5;
            ripple += 2 * halfway_taps[m] * std::cos(w * lag);
            ripple_slope -= 2 * halfway_taps[m] * lag * std::sin(w * lag);
        }
        per_tap gain;
        per_tap delay;
        for (int i = 0; i < size; ++i) {
            const bool half = i >= size / 2;
            gain[i] = (half ? ripple : 1) * std::cos(w * lags[i]);
            delay[i] = delay_weight * (lags[i] * gain[i] +
                                       (half ? ripple_slope * std::sin(w * lags[i]) : 0));
        }
        products += gain * gain.transpose() + delay * delay.transpose();
        wanted += gain;
    }
    path_taps taps{};
    Eigen::Matrix<float, size, 1>::Map(taps.data()) =
        products.llt().solve(wanted).cast<float>();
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
