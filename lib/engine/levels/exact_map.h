// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "engine/levels/gamma_curve.h"

namespace gr::alphamu::engine {

/*!
 * The exact method's level map and clock rate, for mu > 1/2. See
 * docs/reference/exact-method.md.
 *
 * The map joins the levels x and z at which the two crossing-rate curves, each scaled to
 * a peak of 1, agree, keeping both on the same side of their peaks.
 */
class ALPHAMU_API exact_map
{
public:
    explicit exact_map(gamma_law target);

    //! The law of x: that of the half-integer above.
    gamma_law source() const { return d_source; }

    double log_z(double log_x) const { return d_to.inverse_at(d_from.at(log_x).y).y; }
    double log_x(double log_z) const { return d_from.inverse_at(d_to.at(log_z).y).y; }

    //! log(dt/ds), where dt/ds = d sqrt(z) / d sqrt(x).
    double log_rate(double log_x) const;

    //! In deep fades the rate is proportional to sqrt(x) to this power.
    double steepness() const { return d_steepness; }

private:
    gamma_law d_source;
    double d_steepness;
    hermite_curve d_from;
    hermite_curve d_to;
};

} // namespace gr::alphamu::engine
