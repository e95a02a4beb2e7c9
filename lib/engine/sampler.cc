// SPDX-License-Identifier: GPL-3.0-or-later
#include "engine/sampler.h"

namespace gr::alphamu::engine {
namespace {

constexpr double longest_span = 0.01; // in Doppler periods
constexpr double longest_frame = 32;

} // namespace

void sampler::set_speed(double cycles)
{
    d_step = instant::from(cycles * grid_per_period);
    d_step_points = d_step.since({});
    d_frame = max_frame;
    while (static_cast<double>(d_frame) * cycles > longest_frame) {
        d_frame /= 2;
    }
    d_span = max_span;
    while (d_span > 1 && static_cast<double>(d_span) * cycles > longest_span) {
        d_span = d_span == min_span ? 1 : d_span / 2;
    }
}

void sampler::render(const voice& sound, instant start, cfloat* out)
{
    if (d_span == 1) {
        evaluate_evenly(sound, start, 1, d_frame, out);
        return;
    }
    const std::size_t spans = d_frame / d_span;
    evaluate_evenly(
        sound, start - d_step * (2 * d_span), d_span, spans + 5, d_knots.data());
    kernels().fill_spans(d_knots.data(), d_span, out, spans);
    mend_rough_spans(sound, start, out);
}

void sampler::render(
    const voice& sound, ramp& fade, std::uint64_t position, instant start, cfloat* out)
{
    fill_offsets(0, 0, 1, min_frame);
    const times when{ start, d_offsets.data(), min_frame };
    sound.evaluate(when, d_values.all());
    fade.blend(when, position, d_values.value.data());
    add_phase(out, min_frame);
}

void sampler::mend_rough_spans(const voice& sound, instant start, cfloat* out)
{
    const std::size_t spans = d_frame / d_span;
    kernels().rough_spans(d_knots.data(), d_rough.data(), spans);

    std::array<std::size_t, max_spans + 1> rough; // their first samples
    std::size_t count = 0;
    for (std::size_t j = 0; j < spans; ++j) {
        rough[count] = j * d_span;
        count += d_rough[j] > 0 ? 1 : 0;
    }

    for (std::size_t done = 0; done < count; done += batch / d_span) {
        const std::size_t size = std::min(batch / d_span, count - done);
        for (std::size_t j = 0; j < size; ++j) {
            fill_offsets(j * d_span, rough[done + j], 1, d_span);
        }
        evaluate(sound, { start, d_offsets.data(), size * d_span }, d_mended.data());
        for (std::size_t j = 0; j < size; ++j) {
            std::copy_n(&d_mended[j * d_span], d_span, out + rough[done + j]);
        }
    }
}

void sampler::evaluate_evenly(
    const voice& sound, instant start, std::size_t stride, std::size_t n, cfloat* out)
{
    fill_offsets(0, 0, stride, std::min(batch, n));
    for (std::size_t done = 0; done < n; done += batch) {
        evaluate(sound,
                 { start + d_step * (done * stride),
                   d_offsets.data(),
                   std::min(batch, n - done) },
                 out + done);
    }
}

void sampler::evaluate(const voice& sound, const times& when, cfloat* out)
{
    sound.evaluate(when, d_values.all());
    add_phase(out, when.size);
}

void sampler::add_phase(cfloat* out, std::size_t n)
{
    kernels().rotate(d_values.value.data(),
                     d_with_phase ? d_values.real.data() : nullptr,
                     d_values.imag.data(),
                     out,
                     n);
}

void sampler::fill_offsets(std::size_t at,
                           std::size_t first,
                           std::size_t stride,
                           std::size_t n)
{
    const double step = d_step_points;
    auto sample = static_cast<int>(first);
    for (std::size_t k = 0; k < n; ++k) {
        d_offsets[at + k] = sample * step;
        sample += static_cast<int>(stride);
    }
}

} // namespace gr::alphamu::engine
