// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "engine/sampling/phase_bridge.h"
#include "engine/sampling/ramp.h"

namespace gr::alphamu::engine {

//! The complex gain as a function of time: a model, and what leads into it after a
//! change.
class gain_curve
{
public:
    gain_curve(envelope_model model, bool with_phase)
        : d_model(std::move(model)), d_with_phase(with_phase)
    {
    }

    const envelope_model& model() const { return d_model; }

    //! The first sample after the envelope's ramp.
    std::uint64_t ramp_end() const { return d_ramp.end(); }

    //! Lets go of the models that have faded out.
    void end_ramp() { d_ramp.clear(); }

    //! Leads over to another model, from the sample `position`, which falls at `now`.
    void set_model(envelope_model next, std::uint64_t position, instant now)
    {
        if (d_with_phase && !d_model.has_phase_of(next)) {
            d_bridge.open(d_model.turns_at(now) - next.turns_at(now),
                          position,
                          now,
                          next.source->has_tied_phase());
        }
        d_ramp.start(d_model, position, now);
        d_model = std::move(next);
    }

    //! Writes the gains at those times, which are those of the samples `first` +
    //! `numbers`.
    void
    evaluate(const times& when, std::uint64_t first, const float* numbers, cfloat* out)
    {
        output_buffer values;
        d_model.evaluate(when, values.all(), d_with_phase);
        if (first < d_ramp.end()) {
            d_ramp.blend(when, first, numbers, values.value.data());
        }
        d_bridge.apply(when, first, numbers, values.real.data(), values.imag.data());
        kernels().rotate(values.value.data(),
                         d_with_phase ? values.real.data() : nullptr,
                         values.imag.data(),
                         out,
                         when.size);
    }

    void keep(archive& state, const process_maker& make)
    {
        std::vector<std::shared_ptr<process>> known;
        d_model.keep(state, known, make);
        d_ramp.keep(state, known, make);
        d_bridge.keep(state);
    }

private:
    envelope_model d_model;
    bool d_with_phase;
    ramp d_ramp;
    phase_bridge d_bridge;
};

} // namespace gr::alphamu::engine
