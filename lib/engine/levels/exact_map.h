// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <cmath>

namespace gr::alphamu::engine {

/*!
 * The exact method's level map and clock rate, for mu > 1/2. See docs/exact.md.
 *
 * With a = mu_ref - 1/2, b = mu - 1/2 and f(v) = exp(v) - 1 - v, the map solves
 * b f(log(z / b)) = a f(log(x / a)), keeping both logarithms on the same side of 0.
 */
class exact_map
{
public:
    explicit exact_map(double mu) : d_a(std::ceil(2 * mu) / 2 - 0.5), d_b(mu - 0.5) {}

    double log_z(double log_x) const
    {
        return std::log(d_b) + solve(log_x - std::log(d_a), d_a / d_b);
    }

    double log_x(double log_z) const
    {
        return std::log(d_a) + solve(log_z - std::log(d_b), d_b / d_a);
    }

    //! log(dt/ds), where dt/ds = d sqrt(z) / d sqrt(x) = sqrt(z / x) (a - x) / (b - z).
    double log_rate(double log_x) const
    {
        const double ratio = d_a / d_b;
        const double v = log_x - std::log(d_a);
        const double y = solve(v, ratio);
        const double slope = std::abs(v) < near_peak
                                 ? std::sqrt(ratio)
                                 : ratio * std::expm1(v) / std::expm1(y);
        return (y - v - std::log(ratio)) / 2 + std::log(slope);
    }

    //! In deep fades the rate is proportional to sqrt(x) to this power.
    double steepness() const { return d_a / d_b - 1; }

private:
    static constexpr double near_peak = 1e-7;

    //! The y with f(y) = ratio * f(v). Lambert's W gives it too, but its argument
    //! underflows in deep fades. f is convex, so Newton's method cannot go astray.
    static double solve(double v, double ratio)
    {
        if (std::abs(v) < near_peak) {
            return v * std::sqrt(ratio);
        }
        const double wanted = ratio * (std::expm1(v) - v);
        const double root = std::sqrt(2 * wanted);
        double y =
            v > 0 ? std::log1p(wanted + root) : -std::min(wanted + root, wanted + 1);
        for (int round = 0; round < 30; ++round) {
            const double slope = std::expm1(y);
            const double step = (slope - y - wanted) / slope;
            y -= step;
            if (std::abs(step) < 1e-6 * std::abs(y)) {
                break;
            }
        }
        return y;
    }

    double d_a;
    double d_b;
};

} // namespace gr::alphamu::engine
