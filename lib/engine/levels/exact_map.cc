// SPDX-License-Identifier: GPL-3.0-or-later
#include "engine/levels/exact_map.h"

#include <cmath>

namespace gr::alphamu::engine {
namespace {

using point = hermite_curve::point;

//! The log of the crossing rate at log z, less a constant.
series_sum log_crossings(gamma_law law, double log_z)
{
    const double z = std::exp(log_z);
    const series_sum sight = bessel_series(law.shape, law.dominant * z);
    return { (law.shape - 0.5) * log_z - z + sight.log_sum,
             law.shape - 0.5 - z + sight.slope,
             sight.bend - z };
}

//! From log z to the signed root of twice the fall of log_crossings() from its peak. That
//! rises smoothly through the peak, where the crossing rate itself has no inverse.
hermite_curve depth_curve(gamma_law law)
{
    double low = std::log(law.shape - 0.5);
    double high = std::log(law.shape + law.dominant + 1);
    for (int round = 0; round < 50; ++round) {
        const double middle = (low + high) / 2;
        (log_crossings(law, middle).slope > 0 ? low : high) = middle;
    }
    const series_sum peak = log_crossings(law, low);
    const auto exact = [&](double log_z) {
        const series_sum here = log_crossings(law, log_z);
        const double depth =
            std::copysign(std::sqrt(2 * (peak.log_sum - here.log_sum)), log_z - low);
        return point{ log_z, depth, -here.slope / depth };
    };
    const auto step = [](const point& at) {
        return std::min(0.04 * std::max(1.0, -at.x / 2), 0.1 / at.slope);
    };
    constexpr double deepest = 9; // a fall of 40 nepers, past any level that is tabulated
    return { { low, 0, std::sqrt(-peak.bend) }, deepest, exact, step };
}

} // namespace

exact_map::exact_map(gamma_law target)
    : d_source{ std::ceil(2 * target.shape) / 2, target.dominant },
      d_steepness((d_source.shape - 0.5) / (target.shape - 0.5) - 1),
      d_from(depth_curve(d_source)),
      d_to(depth_curve(target))
{
}

double exact_map::log_rate(double log_x) const
{
    const point depth = d_from.at(log_x);
    const point level = d_to.inverse_at(depth.y);
    return (level.y - log_x) / 2 + std::log(depth.slope * level.slope);
}

} // namespace gr::alphamu::engine
