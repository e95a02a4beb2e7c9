// SPDX-License-Identifier: GPL-3.0-or-later
#include "engine/phase/slow_phase.h"

#include "engine/phase/swayed_envelope.h"

namespace gr::alphamu::engine {

slow_phase::slow_phase(const ingredients& parts, const slow_recipe& recipe)
    : d_source(parts, 2, recipe.sway > 0 ? 3 : 2, 0),
      d_amplitude(static_cast<float>(std::sqrt(recipe.rice_factor))),
      d_sway(static_cast<float>(std::sqrt(2 * recipe.sway) / (2 * pi))),
      d_power{ static_cast<float>(recipe.exponent),
               static_cast<float>(recipe.log_factor) },
      d_span_length(std::llround(span_knots / recipe.speed))
{
}

void slow_phase::evaluate(times when, outputs out)
{
    const double speed = span_knots / static_cast<double>(d_span_length);
    while (when.size != 0) {
        const std::uint64_t index = when.front().whole / d_span_length;
        const times run = when.take_before({ (index + 1) * d_span_length, 0 });
        // The span begins a knot in, since a time may round into the interval before.
        const double place = run.start.since({ index * d_span_length, 0 }) * speed + 1;
        const double whole = std::floor(place);
        const span& knots = span_at(index);
        const auto read = [&](const coefficients& spline, float* values) {
            kernels().spline_at(spline.data(),
                                static_cast<std::int32_t>(whole),
                                static_cast<float>(place - whole),
                                static_cast<float>(speed),
                                run.offsets,
                                run.size,
                                values);
        };
        read(knots.angles, out.real);
        if (d_sway > 0) {
            alignas(64) offset_buffer powers;
            std::fill_n(std::copy_n(out.value, run.size, powers.begin()), slack, 0.F);
            kernels().envelopes(d_power, powers.data(), run.size);
            read(knots.sways, out.imag);
            kernels().add_sways(
                out.imag, powers.data(), swayed_envelope::softness, run.size, out.real);
        }
        kernels().phasors(out.real, out.imag, run.size);
        out = out + run.size;
    }
}

const slow_phase::span& slow_phase::span_at(std::uint64_t index)
{
    span& slot = d_spans[index % d_spans.size()];
    if (slot.index == index) {
        return slot;
    }
    slot.index = index;

    // A place reads four coefficients, and each of those three knots.
    constexpr std::size_t knots = span_knots + 7;
    alignas(64) offset_buffer offsets;
    kernels().line(0, 1, knots + slack, offsets.data());
    output_buffer v;
    d_source.evaluate(2, { { index * span_knots, 0 }, offsets.data(), knots }, v.all());
    float* turns = v.value.data();
    kernels().unwrapped_angles(d_amplitude, v.real.data(), v.imag.data(), knots, turns);
    kernels().spline_through(turns, 0, 0, slot.angles.data(), knots - 2);
    if (d_sway > 0) {
        slot.sways = {};
        d_source.add_last(d_sway, index * span_knots, knots - 2, slot.sways.data());
    }
    return slot;
}

} // namespace gr::alphamu::engine
