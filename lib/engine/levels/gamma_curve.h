// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "engine/levels/hermite_curve.h"

#include <gnuradio/alphamu/api.h>

namespace gr::alphamu::engine {

//! The law of a level: Gamma(shape, 1) or, with a line of sight of power `dominant`, half
//! a non-central chi-squared variable. Its mean is shape + dominant.
struct gamma_law {
    double shape;
    double dominant = 0;

    //! The law of a reference process of n Gaussians with the same line of sight.
    gamma_law of_gaussians(unsigned n) const { return { n / 2.0, dominant }; }

    //! log E[z^k]
    double log_moment(double k) const;

    bool operator==(const gamma_law& other) const
    {
        return shape == other.shape && dominant == other.dominant;
    }
};

//! A logarithm, and its first two derivatives by log x.
struct series_sum {
    double log_sum;
    double slope;
    double bend;
};

//! 0F1(; shape; x), the factor by which a line of sight changes the density, where x is
//! dominant * z. The Bessel function that it stands for would overflow.
series_sum bessel_series(double shape, double x);

/*!
 * A law's distribution function and its inverse, as a curve between log z and the log
 * odds, log(P / Q). In those terms both tails keep their precision, and the curve is
 * smooth enough that a hundred or so exact points give it to about 1e-6.
 */
class ALPHAMU_API gamma_curve
{
public:
    explicit gamma_curve(gamma_law law);

    double log_odds(double log_z) const { return d_curve.at(log_z).y; }
    double log_quantile(double log_odds) const { return d_curve.inverse_at(log_odds).y; }

private:
    hermite_curve d_curve;
};

} // namespace gr::alphamu::engine
