// SPDX-License-Identifier: GPL-3.0-or-later
#include "engine/exact_clock.h"

#include "engine/exact_map.h"

#include <limits>

namespace gr::alphamu::engine {
namespace {

constexpr std::uint64_t stretch_length = 8 * grid_per_period;
constexpr double widest_step = static_cast<double>(stretch_length) / batch;
constexpr std::size_t split = 4;

//! Past this many steps a stretch is not refined further. It has room for those that are
//! then still to come, at most one batch for each depth.
constexpr std::size_t enough_steps = 24576;
constexpr std::size_t max_steps = enough_steps + 8 * batch;

//! The RMS distance that a Gaussian pair with the Jakes spectrum moves in the widest
//! step.
constexpr double widest_move = 0.14;

} // namespace

exact_clock::exact_clock(reference& source, double mu)
    : d_source(source),
      d_n(static_cast<unsigned>(std::ceil(2 * mu))),
      d_log_rate(gamma_curve(d_n / 2.0),
                 [map = exact_map(mu)](double log_x) { return map.log_rate(log_x); }),
      d_negligible_below( // an outage of 1e-8
          static_cast<float>(
              std::exp(exact_map(mu).log_x(gamma_curve(mu).log_quantile(-18.4)))))
{
    // With a rate of radius^g, a step that moves by d is wrong by about
    // g (g + 1) (d / radius)^2 / 12. These radii hold that to half a percent.
    const double g = exact_map(mu).steepness();
    double radius = widest_move * std::min(1 + 4 * std::sqrt(g * (g + 1)), 48.0);
    for (std::size_t depth = 0; depth < refinements; ++depth) {
        d_refine_below[depth] = static_cast<float>(radius * radius);
        radius /= split;
    }
    for (stretch& each : d_stretches) {
        each.steps.resize(max_steps);
        each.begins.resize(max_steps + 1);
        each.slices.resize(2 * max_steps + 2);
    }
}

void exact_clock::anchor(instant t, instant s)
{
    d_current = s.whole / stretch_length;
    stretch& here = integrated(d_current);
    const double into = s.since({ d_current * stretch_length, 0 });
    std::size_t j = here.size - 1;
    while (here.steps[j].start > into) {
        --j;
    }
    const clock_step& step = here.steps[j];
    const double moved = into - step.start;
    here.begin =
        t - instant::from(here.begins[j] + moved * (step.rate + step.slope * moved / 2));
}

times exact_clock::take(times& when)
{
    const stretch& here = covering(when.front());
    times head{ when.start, when.offsets, std::min(when.size, batch) };
    const times run = head.take_before(here.begin + here.duration);
    when = { when.start, when.offsets + run.size, when.size - run.size };

    const double start = run.start.since(here.begin);
    const double* begins = here.begins.data();
    for (std::size_t k = 0; k < run.size; ++k) {
        const double t = std::max(start + run.offsets[k], 0.0);
        std::int32_t j =
            here.slices[static_cast<std::int32_t>(t * here.slices_per_point)];
        j += begins[j + 1] <= t ? 1 : 0;
        while (begins[j + 1] <= t) {
            ++j;
        }
        d_found[k] = j;
        d_elapsed[k] = static_cast<float>(t - begins[j]);
    }
    kernels().invert_clock(
        here.steps.data(), d_found.data(), d_elapsed.data(), d_warped.data(), run.size);
    return { { here.index * stretch_length, 0 }, d_warped.data(), run.size };
}

//! Walks from stretch to stretch. Durations add exactly, so the way taken leaves no
//! trace.
const exact_clock::stretch& exact_clock::covering(instant t)
{
    const stretch* here = &d_stretches[d_current % 2];
    while (t < here->begin) {
        stretch& earlier = integrated(--d_current);
        earlier.begin = here->begin - earlier.duration;
        here = &earlier;
    }
    while (!(t < here->begin + here->duration)) {
        stretch& later = integrated(++d_current);
        later.begin = here->begin + here->duration;
        here = &later;
    }
    return *here;
}

exact_clock::stretch& exact_clock::integrated(std::uint64_t index)
{
    stretch& made = d_stretches[index % 2];
    if (made.index == index) {
        return made;
    }
    made.index = index;
    made.size = 0;
    add_steps(made, 0, batch, 0);

    const double duration = made.begins[made.size];
    made.duration = instant::from(duration);
    made.begins[made.size] = std::numeric_limits<double>::infinity();

    const std::size_t slices = 2 * made.size;
    made.slices_per_point = static_cast<double>(slices) / duration;
    std::fill_n(made.slices.begin(), slices + 2, 0);
    for (std::int32_t j = 0; j < static_cast<std::int32_t>(made.size); ++j) {
        made.slices[static_cast<std::int32_t>(made.begins[j] * made.slices_per_point) +
                    1] = j;
    }
    std::int32_t last = 0;
    for (std::size_t k = 0; k < slices + 2; ++k) {
        last = std::max(last, made.slices[k]);
        made.slices[k] = last;
    }
    return made;
}

//! Covers `count` steps of the width that belongs to `depth`, with finer ones in fades.
// NOLINTNEXTLINE(misc-no-recursion): at most `refinements` deep
void exact_clock::add_steps(stretch& into,
                            double start,
                            std::size_t count,
                            std::size_t depth)
{
    const double width = widest_step / static_cast<double>(1U << (2 * depth));
    for (int k = 0; k <= static_cast<int>(count); ++k) {
        d_node_offsets[k] = start + k * width;
    }
    const times nodes{ { into.index * stretch_length, 0 },
                       d_node_offsets.data(),
                       count + 1 };
    const outputs out = d_nodes[depth].all();
    d_source.evaluate(d_n, nodes, out);
    const float* x = out.value;
    float* rate = out.real; // the phase is of no use here
    std::copy_n(x, nodes.size, rate);
    d_log_rate.apply(nodes, rate);
    kernels().envelopes({ 1, 0 }, rate, nodes.size);

    const auto coarse = [&](std::size_t k) {
        return std::min(x[k], x[k + 1]) < d_refine_below[depth] &&
               std::max(x[k], x[k + 1]) > d_negligible_below;
    };
    const auto first = static_cast<float>(start);
    const auto step = static_cast<float>(width);
    for (std::size_t k = 0; k < count;) {
        const bool full = into.size >= enough_steps;
        std::size_t size = into.size;
        double t = into.begins[size];
        for (; k < count && (full || !coarse(k)); ++k) {
            const float from = std::max(rate[k], 1e-15F);
            const float to = std::max(rate[k + 1], 1e-15F);
            into.steps[size] = { first + static_cast<float>(static_cast<int>(k)) * step,
                                 step,
                                 from,
                                 (to - from) / step };
            t += (static_cast<double>(from) + to) * (width / 2);
            into.begins[++size] = t;
        }
        into.size = size;

        const std::size_t begin = k;
        while (k < count && k - begin < batch / split && coarse(k)) {
            ++k;
        }
        if (k != begin) {
            add_steps(into,
                      start + static_cast<double>(begin) * width,
                      (k - begin) * split,
                      depth + 1);
        }
    }
}

} // namespace gr::alphamu::engine
