// SPDX-License-Identifier: GPL-3.0-or-later
#include "delay_line/fractional_delay.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace gr::alphamu::multipath {
namespace {

constexpr double pi = 3.14159265358979323846;

//! Gives 24 taps their least group-delay error over 80% of the band.
constexpr double kaiser_beta = 7;

//! A product such as 1e-6 * 5e6 misses its whole number by far less than this.
constexpr double whole_tolerance = 1e-7;

//! sinc(t) I0(beta sqrt(1 - (t / half)^2)), for 0 < |t| < half.
double windowed_sinc(double t)
{
    const double edge = 2 * t / filter_length;
    return std::sin(pi * t) / (pi * t) *
           std::cyl_bessel_i(0.0, kaiser_beta * std::sqrt(1 - edge * edge));
}

//! Taps, oldest sample first, for a delay of latency + fraction and unit gain at DC.
filter_taps design(double fraction)
{
    std::array<double, filter_length> shape{};
    for (std::size_t k = 0; k < filter_length; ++k) {
        shape[k] = windowed_sinc(static_cast<double>(k) - filter_length / 2.0 + fraction);
    }
    const double sum = std::accumulate(shape.begin(), shape.end(), 0.0);
    filter_taps taps{};
    std::transform(shape.begin(), shape.end(), taps.begin(), [sum](double tap) {
        return static_cast<float>(tap / sum);
    });
    return taps;
}

} // namespace

fractional_delay::fractional_delay(double samples)
    : d_whole(std::abs(samples - std::round(samples)) < whole_tolerance),
      d_reach(d_whole ? static_cast<std::size_t>(std::round(samples)) + latency
                      : static_cast<std::size_t>(samples) + filter_length - 1),
      d_taps(d_whole ? filter_taps{} : design(samples - std::floor(samples)))
{
}

const sample*
fractional_delay::read(const history& input, std::size_t n, sample* scratch) const
{
    const sample* oldest = input.from(n + d_reach);
    if (d_whole) {
        return oldest;
    }
    filter(d_taps, oldest, scratch, n);
    return scratch;
}

} // namespace gr::alphamu::multipath
