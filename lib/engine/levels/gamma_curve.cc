// SPDX-License-Identifier: GPL-3.0-or-later
#include "engine/levels/gamma_curve.h"

#include <boost/math/special_functions/gamma.hpp>

#include <algorithm>
#include <cmath>

namespace gr::alphamu::engine {
namespace {

constexpr double widest_log_odds = 36;

using no_long_double =
    boost::math::policies::policy<boost::math::policies::promote_double<false>>;

} // namespace

gamma_curve::gamma_curve(double shape)
{
    const double log_gamma = boost::math::lgamma(shape, no_long_double());
    const auto exact = [&](double log_z) {
        const double z = std::exp(log_z);
        if (log_z < -40) { // P = z^shape / Gamma(shape + 1), and z itself may underflow
            const double log_p = shape * log_z - log_gamma - std::log(shape);
            const double q = -std::expm1(log_p);
            return point{ log_z, log_p - std::log(q), shape / q };
        }
        const bool low = z < shape;
        const double tail = low ? boost::math::gamma_p(shape, z, no_long_double())
                                : boost::math::gamma_q(shape, z, no_long_double());
        const double odds = std::log(tail) - std::log1p(-tail);
        const double density = std::exp(shape * log_z - z - log_gamma);
        return point{ log_z, low ? odds : -odds, density / (tail * (1 - tail)) };
    };

    // Walk out from the mean, in steps that grow as the curve straightens.
    for (const double direction : { -1.0, 1.0 }) {
        std::reverse(d_forward.begin(), d_forward.end());
        point at = exact(std::log(shape));
        if (d_forward.empty()) {
            d_forward.push_back(at);
        }
        while (direction * at.y < widest_log_odds) {
            const double by_level = 0.1 * std::max(1.0, -at.x / 2);
            const double by_odds = (0.25 + std::abs(at.y) / 10) / at.slope;
            at = exact(at.x + direction * std::min(by_level, by_odds));
            d_forward.push_back(at);
        }
    }
    for (const point& p : d_forward) {
        d_inverse.push_back({ p.y, p.x, 1 / p.slope });
    }
}

double gamma_curve::log_odds(double log_z) const { return interpolate(d_forward, log_z); }

double gamma_curve::log_quantile(double log_odds) const
{
    return interpolate(d_inverse, log_odds);
}

//! Cubic Hermite between the points, and their tangents beyond the ends.
double gamma_curve::interpolate(const std::vector<point>& points, double x)
{
    const auto right = std::partition_point(
        points.begin(), points.end(), [x](const point& p) { return p.x <= x; });
    if (right == points.begin() || right == points.end()) {
        const point& end = right == points.begin() ? points.front() : points.back();
        return end.y + end.slope * (x - end.x);
    }
    const point& left = *(right - 1);
    const double width = right->x - left.x;
    const double rise = right->y - left.y;
    const double t = (x - left.x) / width;
    const double bend =
        (1 - t) * (left.slope * width - rise) - t * (right->slope * width - rise);
    return left.y + t * (rise + (1 - t) * bend);
}

// std::lgamma writes to a global, and so is not thread-safe.
double log_gamma_ratio(double shape, double k)
{
    return boost::math::lgamma(shape + k, no_long_double()) -
           boost::math::lgamma(shape, no_long_double());
}

} // namespace gr::alphamu::engine
