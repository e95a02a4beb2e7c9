// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "engine/process/process.h"

#include <memory>

namespace gr::alphamu::engine {

//! A process with its power transform, eq. (13): r = scale * z^(1 / alpha).
struct envelope_model {
    std::shared_ptr<process> source;
    double alpha;
    double log_scale;

    //! Writes the envelope and, if asked, unit phasors at up to `batch` times.
    void evaluate(const times& when, outputs out, bool with_phase = false) const
    {
        source->evaluate(when, out, with_phase);
        kernels().envelopes(
            { static_cast<float>(1 / alpha), static_cast<float>(log_scale) },
            out.value,
            when.size);
    }
};

} // namespace gr::alphamu::engine
