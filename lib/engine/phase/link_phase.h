// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "engine/phase/slow_phase.h"

#include <optional>

namespace gr::alphamu::engine {

//! One link's part in a phase_plan. It is a function of the channel's time, and has no
//! state to save.
class link_phase
{
public:
    //! Pulls the process's own phase towards the line of sight.
    link_phase(tone sight, double pull) : d_sight(sight), d_pull(pull) {}

    //! Puts a slow_phase around the line of sight, in place of the process's own phase.
    link_phase(const ingredients& parts, const slow_recipe& recipe)
        : d_sight(parts.sight), d_slow(std::in_place, parts, recipe)
    {
    }

    bool needs_own_phase() const { return !d_slow; }

    //! Makes the first knots, ahead of their use.
    void warm_up(instant t)
    {
        output_buffer unused{};
        if (d_slow) {
            d_slow->evaluate(times::only(t), unused.all());
        }
    }

    //! Changes or writes unit phasors, given log z in `out.value`.
    void apply(const times& when, outputs out)
    {
        if (d_slow) {
            d_slow->evaluate(when, out);
            d_sight.turn(when, out.real, out.imag);
        } else {
            d_sight.pull(d_pull, when, out.real, out.imag);
        }
    }

private:
    tone d_sight;
    double d_pull = 0;
    std::optional<slow_phase> d_slow;
};

} // namespace gr::alphamu::engine
