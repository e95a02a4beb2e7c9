// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "engine/process/branch.h"

namespace gr::alphamu::engine {

//! Eq. (23): the probability of the lower reference process, floor(2 mu) / 2.
inline double mixture_probability(double mu)
{
    const double lower = std::floor(2 * mu) / 2;
    return 2 * lower * (lower + 0.5 - mu) / mu;
}

/*!
 * The random mixture of two branches, redrawn for each segment of 16 Doppler periods.
 *
 * A change of branch happens where the two meet most gently in the segment's first 8
 * periods, across a bridge of 1/120 period. That place does not depend on the draws, so
 * at any time the lower branch is in use with the given probability whatever the levels
 * are: the distribution and eqs. (33) and (35) hold on one stream.
 */
class ALPHAMU_API mixture
{
public:
    //! A change of branch lies within this many grid points of its segment's start.
    static constexpr std::uint64_t search_length = 8 * grid_per_period;

    //! Correlated links draw alike, but each changes at its own place, and until all have
    //! changed they are less alike. `long_segments`, of 128 periods, make that rare.
    mixture(branch& lower,
            branch& upper,
            double probability,
            random_key key,
            bool long_segments)
        : d_lower(lower),
          d_upper(upper),
          d_probability(probability),
          d_key(key),
          d_bits(long_segments ? 10 : 7)
    {
    }

    //! Writes log z at up to `batch` times.
    void evaluate(times when, outputs out);

    //! Plans the segment that holds this grid point, ahead of its use.
    void prepare(std::uint64_t point) { plan_of(point >> d_bits); }

private:
    //! A segment's branch, the one before it, and the bridge if they differ.
    struct plan {
        std::uint64_t segment;
        branch* before;
        branch* after;
        instant begin;
        instant end;
    };

    branch* drawn(std::uint64_t segment) const;
    const plan& plan_of(std::uint64_t segment);
    double meeting(instant start, double step, std::size_t points);

    branch& d_lower;
    branch& d_upper;
    double d_probability;
    random_key d_key;
    unsigned d_bits; //!< a segment has 2^d_bits grid points
    std::array<plan, 4> d_plans{};
};

} // namespace gr::alphamu::engine
