// SPDX-License-Identifier: GPL-3.0-or-later
#include "delay_line/fractional_delay.h"

#include <Eigen/Cholesky>

#include <cmath>

namespace gr::alphamu::multipath {
namespace {

using engine::pi;

//! A product such as 1e-6 * 5e6 misses its whole number by far less than this.
constexpr double whole_tolerance = 1e-7;

constexpr int size = std::tuple_size_v<path_taps>;

using per_tap = Eigen::Matrix<double, size, 1>;

//! A frequency at which the taps are fitted, and the halfway filter's gain there.
struct frequency {
    double radians;
    double ripple;
    double ripple_slope;
};

//! They crowd towards the band's edge, which evens the error out.
std::array<frequency, 24> fitted_frequencies()
{
    std::array<frequency, 24> all{};
    for (std::size_t k = 0; k < all.size(); ++k) {
        auto& [w, ripple, ripple_slope] = all[k];
        w = 0.8 * pi * std::cos((static_cast<double>(k) + 0.5) * pi / (2 * all.size()));
        for (std::size_t m = 0; m < halfway_taps.size(); ++m) {
            const double lag = static_cast<double>(m) + 0.5;
            ripple += 2 * halfway_taps[m] * std::cos(w * lag);
            ripple_slope -= 2 * halfway_taps[m] * lag * std::sin(w * lag);
        }
    }
    return all;
}

//! The taps from the age `newest` on that have the least squared error of gain and of
//! group delay, the halfway filter's own ripple included.
path_taps design(std::size_t newest, double samples)
{
    static const auto frequencies = fitted_frequencies();
    constexpr double delay_weight = 0.2;
    Eigen::Matrix<double, size, size> products = decltype(products)::Zero();
    per_tap wanted = per_tap::Zero();
    for (const auto& [w, ripple, ripple_slope] : frequencies) {
        per_tap gain;
        per_tap delay;
        for (int i = 0; i < size; ++i) {
            const bool half = (newest + i) % 2 == 1;
            const double lag = static_cast<double>(newest + i) / 2 - samples;
            gain[i] = (half ? ripple : 1) * std::cos(w * lag);
            delay[i] = delay_weight *
                       (lag * gain[i] + (half ? ripple_slope * std::sin(w * lag) : 0));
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

bool is_whole(double samples)
{
    return std::abs(samples - std::round(samples)) < whole_tolerance;
}

fractional_delay::fractional_delay(double samples) : d_newest(2 * std::lround(samples))
{
    if (!is_whole(samples)) {
        const std::size_t newest = static_cast<std::size_t>(2 * samples) - 2;
        *this = { newest, design(newest, samples) };
    }
}

fractional_delay::fractional_delay(std::size_t newest, const path_taps& taps)
    : d_newest(newest),
      d_size(taps.size()),
      d_taps(taps),
      d_odd_leads(taps[3] > taps[2] ? 1 : 0)
{
    for (std::size_t i = 0; i < taps.size(); ++i) {
        d_scaled_taps[i] = taps[i ^ d_odd_leads] / scale();
    }
}

tap_table::tap_table()
{
    constexpr std::size_t whole = fractional_delay::latency * cells;
    path_taps low{};
    for (std::size_t k = 0; k < cells; ++k) {
        const std::size_t newest = newest_of(whole + k);
        if (k % (cells / 2) == 0) {
            low = design(newest, static_cast<double>(whole + k) / cells);
        }
        const path_taps high = design(newest, static_cast<double>(whole + k + 1) / cells);
        for (std::size_t i = 0; i < low.size(); ++i) {
            d_cells[k].value[i] = (low[i] + high[i]) / 2;
            d_cells[k].slope[i] = (high[i] - low[i]) * cells;
        }
        low = high;
    }
}

const tap_table& tap_table::shared()
{
    static const tap_table table;
    return table;
}

} // namespace gr::alphamu::multipath
