// SPDX-License-Identifier: GPL-3.0-or-later
#include "engine/sampling/sampler.h"

#include <cstring>

namespace gr::alphamu::engine {
namespace {

//! In Doppler periods. Mending a wide span costs more, so it must be needed less often.
double longest(std::size_t span) { return span <= 64 ? 0.01 : 0.003; }

constexpr double longest_frame = 32;

//! Of the frequency offset, from knot to knot.
constexpr double longest_turn = 0.01;

} // namespace

sampler::sampler(pace speed)
    : d_step(instant::from(speed.doppler * grid_per_period)),
      d_grid_step(static_cast<float>(d_step.since({}))),
      d_shift(speed.shift)
{
    const double cycles = speed.doppler;
    while (d_span > 1 && static_cast<double>(d_span) * cycles > longest(d_span)) {
        d_span = d_span == min_span ? 1 : d_span / 2;
    }
    d_frame = std::min(d_frame, frame::max_spans * std::max(d_span, min_span));
    while (static_cast<double>(d_frame) * cycles > longest_frame) {
        d_frame /= 2;
    }
    // The offset may shorten the spans, but not the frames, which all paths share.
    const double shift =
        std::abs(static_cast<double>(static_cast<std::int64_t>(d_shift))) * 0x1p-64;
    for (std::size_t span = d_span; span >= std::max(slack, d_frame / frame::max_spans);
         span /= 2) {
        if (static_cast<double>(span) * shift <= longest_turn) {
            d_span = span;
            d_turns_knots = true;
            break;
        }
    }
}

std::size_t sampler::frame_size(bool ramping) const
{
    if (!ramping) {
        return d_frame;
    }
    return d_span == 1 ? 64 : ramp::length;
}

void sampler::render(gain_curve& curve, const beginning& at, frame& out) const
{
    out.span = d_span;
    if (d_span == 1) {
        for (std::size_t done = 0; done < out.size; done += batch) {
            const std::size_t n = std::min(batch, out.size - done);
            evaluate_evenly(curve, at, static_cast<int>(done), 1, n, &out.samples[done]);
        }
    } else {
        join_knots(curve, at, out);
    }
    if (!d_turns_knots && (d_shift != 0 || at.turns != 0)) {
        out.list_all();
        turn(at, 0, 1, out.size, &out.samples[0]);
    }
}

std::size_t sampler::group_size(std::uint64_t spacing) const
{
    const double periods = static_cast<double>(spacing) * d_grid_step / grid_per_period;
    std::size_t size = max_group;
    while (size > 1 && static_cast<double>(size) * periods > longest_frame) {
        size /= 2;
    }
    return size;
}

void sampler::render_group(gain_curve& curve,
                           const beginning& at,
                           std::uint64_t spacing,
                           cfloat* out) const
{
    const std::size_t size = group_size(spacing);
    // The slack of a lone sample's times must not lie too far ahead for a float.
    evaluate_evenly(curve, at, 0, size == 1 ? 0 : spacing, size, out);
    turn(at, 0, spacing, size, out);
}

void sampler::join_knots(gain_curve& curve, const beginning& at, frame& out) const
{
    const std::size_t spans = out.size / d_span;
    const auto span = static_cast<int>(d_span);
    alignas(64) std::array<float, 2 * (frame::max_spans + 5 + slack)> parts;
    auto* knots = reinterpret_cast<cfloat*>(parts.data());
    evaluate_evenly(curve, at, -2 * span, d_span, spans + 5, knots);
    if (d_turns_knots) {
        turn(at, -2 * span, d_span, spans + 5, knots);
    }
    out.stride = spans + slack;
    kernels().fit_parabolas(knots, spans, out.curves.data(), out.stride);
    out.rough_count = kernels().rough_spans(knots, spans, out.rough.data());
    mend(curve, at, out);
    for (std::size_t j = 0; d_turns_knots && j < out.rough_count; ++j) {
        turn(at, out.rough[j] * span, 1, d_span, &out.samples[out.rough[j] * d_span]);
    }
}

//! Adds the frequency offset to n gains, `spacing` apart, from the frame's sample `first`
//! on.
void sampler::turn(const beginning& at,
                   int first,
                   std::uint64_t spacing,
                   std::size_t n,
                   cfloat* gains) const
{
    if (d_shift != 0 || at.turns != 0) {
        kernels().shift(at.turns + d_shift * first, d_shift * spacing, n, gains);
    }
}

//! Evaluates n samples, `spacing` apart, from the frame's sample `first` on.
void sampler::evaluate_evenly(gain_curve& curve,
                              const beginning& at,
                              int first,
                              std::uint64_t spacing,
                              std::size_t n,
                              cfloat* out) const
{
    alignas(64) offset_buffer numbers;
    alignas(64) offset_buffer offsets;
    const auto apart = static_cast<float>(spacing);
    kernels().line(static_cast<float>(first), apart, n + slack, numbers.data());
    kernels().line(0, apart * d_grid_step, n + slack, offsets.data());
    const instant begin =
        first < 0 ? at.time - d_step * -first : at.time + d_step * first;
    curve.evaluate({ begin, offsets.data(), n }, at.sample, numbers.data(), out);
}

void sampler::mend(gain_curve& curve, const beginning& at, frame& out) const
{
    const std::size_t span = d_span;
    for (std::size_t done = 0; done < out.rough_count; done += batch / span) {
        const std::uint16_t* rough = &out.rough[done];
        const std::size_t count = std::min(batch / span, out.rough_count - done);
        alignas(64) offset_buffer numbers;
        alignas(64) offset_buffer offsets;
        kernels().list_spans(
            rough, count, span, d_grid_step, numbers.data(), offsets.data());

        alignas(64) std::array<float, 2 * (batch + slack)> parts;
        auto* mended = reinterpret_cast<cfloat*>(parts.data());
        curve.evaluate(
            { at.time, offsets.data(), count * span }, at.sample, numbers.data(), mended);
        // Spans are copied in pieces of a fixed size, which needs no call.
        for (std::size_t j = 0; j < count; ++j) {
            for (std::size_t k = 0; k < span; k += min_span) {
                std::memcpy(&out.samples[rough[j] * span + k],
                            mended + j * span + k,
                            min_span * sizeof(cfloat));
            }
        }
    }
}

} // namespace gr::alphamu::engine
