// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "engine/gaussians/reference_process.h"
#include "engine/levels/level_table.h"
#include "support/archive.h"
#include "support/lazy_zeros.h"

#include <array>

namespace gr::alphamu::engine {

/*!
 * The exact method's clock: turns the channel's time t into the reference process's time
 * s.
 *
 * t is the integral of a rate that depends on the reference process's level. The rate is
 * taken as linear over each step, which makes s(t) smooth and solvable in closed form.
 * Steps are 1/32 period, and are quartered up to four times on the way into a fade, where
 * the rate changes fastest. The integral is made in stretches of 8 periods of s.
 */
class ALPHAMU_API exact_clock
{
public:
    exact_clock(reference_process& source, gamma_law law);

    //! Makes the reference process's time `s` fall at the channel's time `t`.
    void anchor(instant t, instant s);

    //! Saves or loads the place that the clock has reached.
    void keep(archive& state);

    //! Removes some leading times, and returns them on the reference process's clock.
    //! The result lasts until the next call.
    times take(times& when);

private:
    static constexpr std::size_t refinements = 4;

    //! Past this many steps a stretch is not refined further. It has room for those that
    //! are then still to come, at most one batch for each depth.
    static constexpr std::size_t enough_steps = 24576;
    static constexpr std::size_t max_steps = enough_steps + (refinements + 1) * batch;

    struct stretch {
        std::uint64_t index = 0;
        instant begin;
        instant duration;
        std::size_t size = 0;
        lazy_zeros<clock_step> steps{ max_steps };
        lazy_zeros<double> begins{ max_steps + 1 }; //!< in t, from `begin`
    };

    stretch& integrated(std::uint64_t index);
    void add_steps(stretch& into, float start, std::size_t count, std::size_t depth);
    const stretch& covering(instant t);

    reference_process& d_source;
    unsigned d_n;
    level_table d_log_rate;
    std::array<float, refinements + 1> d_refine_below{};
    float d_negligible_below = 0; //!< the level at an outage of 1e-8

    std::array<stretch, 2> d_stretches; //!< readers step back and forth across a boundary
    std::uint64_t d_current = 0;

    std::array<output_buffer, refinements + 1> d_nodes;
    offset_buffer d_node_offsets{};
    lazy_zeros<float> d_nearby_begins{ max_steps + slack };
    offset_buffer d_warped{};
};

} // namespace gr::alphamu::engine
