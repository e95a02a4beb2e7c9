// SPDX-License-Identifier: GPL-3.0-or-later
#include "engine/sampling/sampler.h"

#include <cstring>

namespace gr::alphamu::engine {
namespace {

constexpr double longest_span = 0.01; // in Doppler periods
constexpr double longest_frame = 32;

} // namespace

void sampler::set_speed(double cycles)
{
    d_step = instant::from(cycles * grid_per_period);

    d_frame = max_frame;
    while (static_cast<double>(d_frame) * cycles > longest_frame) {
        d_frame /= 2;
    }
    d_span = max_span;
    while (d_span > 1 && static_cast<double>(d_span) * cycles > longest_span) {
        d_span = d_span == min_span ? 1 : d_span / 2;
    }
    const double step = d_step.since({});
    for (int k = 0; k < static_cast<int>(batch); ++k) {
        d_sample_offsets[k] = static_cast<float>(k * step);
        d_knot_offsets[k] = d_sample_offsets[k] * static_cast<float>(d_span);
    }
}

void sampler::join_phases(process& old, process& next, instant now)
{
    if (&old != &next && !(old.has_pair_phase() && next.has_pair_phase())) {
        d_bridge.open(old.turns_at(now) - next.turns_at(now), now);
    }
}

void sampler::render(const envelope_model& model, instant start, cfloat* out)
{
    if (d_span == 1) {
        for (std::size_t done = 0; done < d_frame; done += batch) {
            const std::size_t size = std::min(batch, d_frame - done);
            evaluate(model,
                     { start + d_step * done, d_sample_offsets.data(), size },
                     out + done);
        }
        return;
    }
    const std::size_t spans = d_frame / d_span;
    evaluate(model,
             { start - d_step * (2 * d_span), d_knot_offsets.data(), spans + 5 },
             d_knots.data());
    kernels().fill_spans(d_knots.data(), d_span, out, spans);
    mend_rough_spans(model, start, out);
}

void sampler::render(const envelope_model& model,
                     ramp& fade,
                     std::uint64_t position,
                     instant start,
                     cfloat* out)
{
    const times when{ start, d_sample_offsets.data(), min_frame };
    model.evaluate(when, d_values.all(), d_with_phase);
    fade.blend(when, position, d_values.value.data());
    add_phase(when, out);
}

void sampler::mend_rough_spans(const envelope_model& model, instant start, cfloat* out)
{
    std::array<std::uint16_t, max_spans> rough;
    const std::size_t count =
        kernels().rough_spans(d_knots.data(), d_frame / d_span, rough.data());

    // Spans are copied in pieces of a fixed size, which needs no call.
    const std::size_t span = d_span;
    for (std::size_t done = 0; done < count; done += batch / span) {
        const std::size_t size = std::min(batch / span, count - done);
        for (std::size_t j = 0; j < size; ++j) {
            const float first = d_knot_offsets[rough[done + j]];
            for (std::size_t k = 0; k < span; k += min_span) {
                for (std::size_t m = k; m < k + min_span; ++m) {
                    d_rough_offsets[j * span + m] = first + d_sample_offsets[m];
                }
            }
        }
        evaluate(model, { start, d_rough_offsets.data(), size * span }, d_mended.data());
        for (std::size_t j = 0; j < size; ++j) {
            for (std::size_t k = 0; k < span; k += min_span) {
                std::memcpy(out + rough[done + j] * span + k,
                            &d_mended[j * span + k],
                            min_span * sizeof(cfloat));
            }
        }
    }
}

void sampler::evaluate(const envelope_model& model, const times& when, cfloat* out)
{
    model.evaluate(when, d_values.all(), d_with_phase);
    add_phase(when, out);
}

void sampler::add_phase(const times& when, cfloat* out)
{
    d_bridge.apply(when, d_values.real.data(), d_values.imag.data());
    kernels().rotate(d_values.value.data(),
                     d_with_phase ? d_values.real.data() : nullptr,
                     d_values.imag.data(),
                     out,
                     when.size);
}

} // namespace gr::alphamu::engine
