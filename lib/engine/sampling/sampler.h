// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "engine/sampling/phase_bridge.h"
#include "engine/sampling/ramp.h"

namespace gr::alphamu::engine {

/*!
 * Takes a envelope from the channel's clock to the sample clock, one frame at a time.
 *
 * Fast fading is evaluated at every sample. Slow fading is evaluated at knots at most
 * 1/100 period apart and joined by cubics, except where the knots show that a cubic
 * could miss: in deep fades and quick turns of phase every sample is evaluated again.
 */
class ALPHAMU_API sampler
{
public:
    static constexpr std::size_t max_frame = 2048;
    static constexpr std::size_t min_frame = 64;

    explicit sampler(bool with_phase) : d_with_phase(with_phase) {}

    //! Sets the Doppler shift, in cycles per sample.
    void set_speed(double cycles);

    //! Carries the phase over from one process to the next.
    void join_phases(process& old, process& next, instant now);

    instant step() const { return d_step; }
    std::size_t frame() const { return d_frame; }

    //! Writes exactly frame() gains, the first of them at `start`.
    void render(const envelope_model& model, instant start, cfloat* out);

    //! Writes exactly `min_frame` gains of a crossfade, from the sample `position` on.
    void render(const envelope_model& model,
                ramp& fade,
                std::uint64_t position,
                instant start,
                cfloat* out);

private:
    static constexpr std::size_t min_span = 8;
    static constexpr std::size_t max_spans = max_frame / min_span;

    void evaluate(const envelope_model& model, const times& when, cfloat* out);
    void mend_rough_spans(const envelope_model& model, instant start, cfloat* out);
    void add_phase(const times& when, cfloat* out);

    bool d_with_phase;
    phase_bridge d_bridge;
    instant d_step;

    std::size_t d_frame = max_frame;
    std::size_t d_span = 1; //!< samples from knot to knot

    offset_buffer d_sample_offsets{};
    offset_buffer d_knot_offsets{};
    offset_buffer d_rough_offsets{};
    output_buffer d_values;
    std::array<cfloat, max_spans + 5 + slack> d_knots{};

    std::array<cfloat, batch + slack> d_mended{};
};

} // namespace gr::alphamu::engine
