// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/alphamu/api.h>

#include <vector>

namespace gr::alphamu::engine {

/*!
 * The Gamma(shape, 1) distribution function and its inverse, as a curve between log z and
 * the log odds, log(P / Q). In those terms both tails keep their precision, and the curve
 * is smooth enough that a hundred or so exact points give it to about 1e-6.
 */
class ALPHAMU_API gamma_curve
{
public:
    explicit gamma_curve(double shape);

    double log_odds(double log_z) const;
    double log_quantile(double log_odds) const;

private:
    struct point {
        double x;
        double y;
        double slope;
    };

    static double interpolate(const std::vector<point>& points, double x);

    std::vector<point> d_forward;
    std::vector<point> d_inverse;
};

//! log(Gamma(shape + k) / Gamma(shape)), which is log E[z^k].
double log_gamma_ratio(double shape, double k);

} // namespace gr::alphamu::engine
