// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "engine/phase/link_phase.h"
#include "engine/process/process.h"

#include <functional>
#include <memory>
#include <vector>

namespace gr::alphamu::engine {

//! Makes a process of the given mu and kappa, not yet begun.
using process_maker = std::function<std::shared_ptr<process>(double, double)>;

//! A process with its power transform, eq. (13): r = scale * z^(1 / alpha).
struct envelope_model {
    std::shared_ptr<process> source;
    double alpha;
    double log_scale;
    //! Null if the process's own phase is right. keep() leaves it as it is.
    std::shared_ptr<link_phase> phase = nullptr;

    bool operator==(const envelope_model& other) const
    {
        return source == other.source && alpha == other.alpha &&
               log_scale == other.log_scale && phase == other.phase;
    }

    //! Writes the envelope and, if asked, unit phasors at up to `batch` times.
    void evaluate(const times& when, outputs out, bool with_phase = false) const
    {
        source->evaluate(when, out, with_phase && (!phase || phase->needs_own_phase()));
        if (with_phase && phase) {
            phase->apply(when, out);
        }
        kernels().envelopes(
            { static_cast<float>(1 / alpha), static_cast<float>(log_scale) },
            out.value,
            when.size);
    }

    //! The phase at one time, in turns.
    double turns_at(instant t) const
    {
        output_buffer out;
        evaluate(times::only(t), out.all(), true);
        return turns_of(out.real[0], out.imag[0]);
    }

    bool has_phase_of(const envelope_model& other) const
    {
        return phase == other.phase &&
               (source == other.source ||
                (source->has_pair_phase() && other.source->has_pair_phase()));
    }

    //! `known` lists the processes so far, so that models which shared one still do.
    void keep(archive& state,
              std::vector<std::shared_ptr<process>>& known,
              const process_maker& make)
    {
        auto number = static_cast<std::size_t>(
            std::find(known.begin(), known.end(), source) - known.begin());
        state(alpha, log_scale, number);
        archive::expect(number <= known.size());
        if (number == known.size()) {
            double mu = source ? source->mu() : 0;
            double kappa = source ? source->kappa() : 0;
            state(mu, kappa);
            known.push_back(state.loading() ? make(mu, kappa) : source);
            known.back()->keep(state);
        }
        source = known[number];
    }
};

} // namespace gr::alphamu::engine
