// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "engine/sampling/envelope_model.h"

#include <vector>

namespace gr::alphamu::engine {

/*!
 * The crossfade of the envelope after a change of its shape or scale.
 *
 * The envelope that would have been keeps fading, and gives way linearly to the new one.
 * If it was itself in a crossfade, it carries on with the weights it had reached.
 */
class ALPHAMU_API ramp
{
public:
    static constexpr std::uint64_t length = 2048;

    //! Starts at the sample `position`, which falls at `now`, to fade `old` out.
    void start(const envelope_model& old, std::uint64_t position, instant now);

    //! Turns the new model's envelopes into the mix, for the samples `first` + `numbers`.
    //! The weights go on in a straight line past both ends, so that knots there can be
    //! joined.
    void
    blend(const times& when, std::uint64_t first, const float* numbers, float* envelopes);

    //! The first sample that is the new envelope's alone.
    std::uint64_t end() const { return d_end; }

    void clear();

    void keep(archive& state,
              std::vector<std::shared_ptr<process>>& known,
              const process_maker& make);

private:
    struct outgoing {
        envelope_model model;
        double weight;
    };

    double old_share(std::uint64_t position) const;
    void merge_oldest(instant now);

    std::vector<outgoing> d_old;
    double d_remainder = 0; //!< a constant that keeps merged models continuous
    std::uint64_t d_end = 0;
};

} // namespace gr::alphamu::engine
