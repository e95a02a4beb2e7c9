// SPDX-License-Identifier: GPL-3.0-or-later
#include "engine/sampling/sampler.h"

#include <cstring>

namespace gr::alphamu::engine {
namespace {

//! In Doppler periods. Mending a wide span costs more, so it must be needed less often.
double longest(std::size_t span) { return span <= 64 ? 0.01 : 0.003; }

constexpr double longest_frame = 32;

//! The most samples in a frame that lists them all, which should stay in the cache.
constexpr std::size_t listed_frame = 2048;

//! A mended sample's time is an offset from the last multiple of this many spans, so that
//! a float holds it finely enough for a narrow fade.
constexpr std::size_t timed_spans = 256;
//! The exact method's fades can be far narrower than a sample.
constexpr std::size_t clocked_spans = 16;

//! Of the frequency offset, from knot to knot.
constexpr double longest_turn = 0.01;

} // namespace

void sampler::comb::set(int first, std::uint64_t spacing, float grid_step, std::size_t n)
{
    const auto apart = static_cast<float>(spacing);
    kernels().line(static_cast<float>(first), apart, n + slack, numbers.data());
    kernels().line(0, apart * grid_step, n + slack, offsets.data());
}

sampler::sampler(pace speed)
    : d_step(instant::from(speed.doppler * grid_per_period)),
      d_grid_step(static_cast<float>(d_step.since({}))),
      d_shift(speed.shift)
{
    const double cycles = speed.doppler;
    while (d_span > 1 && static_cast<double>(d_span) * cycles > longest(d_span)) {
        d_span = d_span == min_span ? 1 : d_span / 2;
    }
    d_frame = std::min(d_frame, d_span == 1 ? listed_frame : frame::max_spans * d_span);
    while (static_cast<double>(d_frame) * cycles > longest_frame) {
        d_frame /= 2;
    }
    // The offset may shorten the spans, but not the frames, which all paths share.
    const double shift =
        std::abs(static_cast<double>(static_cast<std::int64_t>(d_shift))) * 0x1p-64;
    for (std::size_t span = d_span; span >= std::clamp(d_span, slack, 2 * slack);
         span /= 2) {
        if (static_cast<double>(span) * shift <= longest_turn) {
            d_span = span;
            d_turns_knots = true;
            break;
        }
    }
    d_comb.set(
        d_span == 1 ? 0 : -2 * static_cast<int>(d_span), d_span, d_grid_step, batch);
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
        evaluate_evenly(curve, at.sample, at.time, out.size, &out.samples[0]);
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
    comb group;
    group.set(0, size == 1 ? 0 : spacing, d_grid_step, size);
    curve.evaluate(
        { at.time, group.offsets.data(), size }, at.sample, group.numbers.data(), out);
    turn(at, 0, spacing, size, out);
}

void sampler::join_knots(gain_curve& curve, const beginning& at, frame& out) const
{
    const std::size_t spans = out.size / d_span;
    const auto span = static_cast<int>(d_span);
    cfloat* knots = &out.curves[frame::first_curve - 2];
    evaluate_evenly(curve, at.sample, at.time - d_step * (2 * d_span), spans + 5, knots);
    if (d_turns_knots) {
        turn(at, -2 * span, d_span, spans + 5, knots);
    }
    out.stride = spans + slack;
    out.rough_count =
        kernels().fit_parabolas(knots + 2, spans, out.stride, out.rough.data());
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

//! Evaluates n of the comb's samples, the first of them at `time`. Their numbers count
//! from `sample`.
void sampler::evaluate_evenly(gain_curve& curve,
                              std::uint64_t sample,
                              instant time,
                              std::size_t n,
                              cfloat* out) const
{
    for (std::size_t done = 0; done < n; done += batch) {
        const times when{ time + d_step * (done * d_span),
                          d_comb.offsets.data(),
                          std::min(batch, n - done) };
        curve.evaluate(when, sample + done * d_span, d_comb.numbers.data(), out + done);
    }
}

void sampler::mend(gain_curve& curve, const beginning& at, frame& out) const
{
    const std::size_t span = d_span;
    const std::size_t timed =
        curve.model().source->sequential() ? clocked_spans : timed_spans;
    const std::uint16_t* end = out.rough.data() + out.rough_count;
    std::size_t count = 0;
    for (const std::uint16_t* rough = out.rough.data(); rough != end; rough += count) {
        const std::size_t origin = *rough / timed * timed;
        count = std::min<std::size_t>(
            batch / span, std::lower_bound(rough, end, origin + timed) - rough);
        alignas(64) offset_buffer numbers;
        alignas(64) offset_buffer offsets;
        kernels().list_spans(
            rough, count, origin, span, d_grid_step, numbers.data(), offsets.data());

        alignas(64) std::array<float, 2 * (batch + slack)> parts;
        auto* mended = reinterpret_cast<cfloat*>(parts.data());
        curve.evaluate(
            { at.time + d_step * (origin * span), offsets.data(), count * span },
            at.sample,
            numbers.data(),
            mended);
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
