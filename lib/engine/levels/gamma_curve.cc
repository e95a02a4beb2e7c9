// SPDX-License-Identifier: GPL-3.0-or-later
#include "engine/levels/gamma_curve.h"

#include <boost/math/distributions/non_central_chi_squared.hpp>
#include <boost/math/special_functions/gamma.hpp>

#include <cmath>

namespace gr::alphamu::engine {
namespace {

constexpr double widest_log_odds = 36;

using point = hermite_curve::point;
using no_long_double =
    boost::math::policies::policy<boost::math::policies::promote_double<false>>;

// std::lgamma writes to a global, and so is not thread-safe.
double log_gamma(double x) { return boost::math::lgamma(x, no_long_double()); }

hermite_curve odds_curve(gamma_law law)
{
    const double shape = law.shape;
    const double log_norm = log_gamma(shape);
    const boost::math::non_central_chi_squared_distribution<double, no_long_double> twice(
        2 * shape, 2 * law.dominant);
    const auto exact = [&](double log_z) {
        if (log_z < -40) { // P is a power of z, and z itself may underflow
            const double log_p =
                shape * log_z - log_norm - std::log(shape) - law.dominant;
            const double q = -std::expm1(log_p);
            return point{ log_z, log_p - std::log(q), shape / q };
        }
        const double z = std::exp(log_z);
        const bool low = z < shape + law.dominant;
        double tail = 0;
        double density = 0; // of log z
        if (law.dominant == 0) {
            tail = low ? boost::math::gamma_p(shape, z, no_long_double())
                       : boost::math::gamma_q(shape, z, no_long_double());
            density = std::exp(shape * log_z - z - log_norm);
        } else {
            tail = low ? cdf(twice, 2 * z) : cdf(complement(twice, 2 * z));
            density = std::exp(shape * log_z - z - log_norm - law.dominant +
                               bessel_series(shape, law.dominant * z).log_sum);
        }
        const double odds = std::log(tail) - std::log1p(-tail);
        return point{ log_z, low ? odds : -odds, density / (tail * (1 - tail)) };
    };
    // Steps grow as the curve straightens.
    const auto step = [](const point& at) {
        return std::min(0.1 * std::max(1.0, -at.x / 2),
                        (0.25 + std::abs(at.y) / 10) / at.slope);
    };
    return { exact(std::log(shape + law.dominant)), widest_log_odds, exact, step };
}

//! Calls add(j, term) for the terms that matter in a series of positive terms, relative
//! to term `peak`, which is near the largest. ratio(j) is term j + 1 over term j.
template <class Ratio, class Add>
void around_peak(double peak, const Ratio& ratio, const Add& add)
{
    constexpr double negligible = 1e-18;
    double term = 1;
    for (double j = peak; term > negligible; term *= ratio(j++)) {
        add(j, term);
    }
    term = 1;
    for (double j = peak; j > 0 && term > negligible;) {
        term /= ratio(--j);
        add(j, term);
    }
}

} // namespace

gamma_curve::gamma_curve(gamma_law law) : d_curve(odds_curve(law)) {}

// The law is a Poisson mixture of Gamma(shape + j).
double gamma_law::log_moment(double k) const
{
    const double peak = std::floor(dominant);
    const double log_peak = log_gamma(shape + peak + k) - log_gamma(shape + peak);
    if (dominant == 0) {
        return log_peak;
    }
    double sum = 0;
    around_peak(
        peak,
        [&](double j) { return dominant / (j + 1) * (shape + j + k) / (shape + j); },
        [&](double /*j*/, double term) { sum += term; });
    return log_peak + peak * std::log(dominant) - dominant - log_gamma(peak + 1) +
           std::log(sum);
}

series_sum bessel_series(double shape, double x)
{
    const double peak = std::floor((std::sqrt(shape * shape + 4 * x) - shape) / 2);
    double sum = 0;
    double first = 0;
    double second = 0;
    around_peak(
        peak,
        [&](double j) { return x / ((j + 1) * (shape + j)); },
        [&](double j, double term) {
            sum += term;
            first += term * (j - peak);
            second += term * (j - peak) * (j - peak);
        });
    const double log_peak = peak == 0 ? 0
                                      : peak * std::log(x) - log_gamma(peak + 1) -
                                            log_gamma(shape + peak) + log_gamma(shape);
    return { log_peak + std::log(sum),
             peak + first / sum,
             second / sum - first * first / (sum * sum) };
}

} // namespace gr::alphamu::engine
