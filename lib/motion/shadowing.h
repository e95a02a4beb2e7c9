// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "engine/instant.h"
#include "engine/random.h"
#include "motion/timeline.h"

#include <array>

namespace gr::alphamu::motion {

/*!
 * \brief Gudmundson's shadowing: a Gaussian of unit variance whose correlation falls
 * exponentially with the distance travelled.
 *
 * It is drawn at knots 1/64 of the correlation length apart, which straight lines join.
 * Every 2048th knot is independent of the others, and each of the rest is drawn given its
 * two neighbours on a grid twice as coarse. So any knot needs two dozen draws at most,
 * and no past.
 */
class shadowing
{
public:
    explicit shadowing(engine::random_key key);

    //! Goes back to the beginning, at sample 0.
    void start();

    //! From that sample on, each covers so many correlation lengths, at most 1/2.
    void set_speed(std::uint64_t sample, double lengths);

    //! It knows nothing of earlier samples than this one.
    std::uint64_t since() const { return d_since; }

    //! The line from a sample on. It shortens n to the samples that the line holds for.
    line at(std::uint64_t sample, std::size_t& n);

    void keep(archive& state) { state(d_place, d_since); }

private:
    static constexpr unsigned levels = 11;

    struct knot {
        std::uint64_t number;
        double value;
    };

    double value_at(std::uint64_t number);

    engine::random_key d_key;
    engine::instant d_place; //!< in knots, at the sample d_since
    engine::instant d_step;
    std::uint64_t d_since = 0;
    //! The last two knots of each level. Their numbers are never 0.
    std::array<std::array<knot, 2>, levels + 1> d_known{};
};

} // namespace gr::alphamu::motion
