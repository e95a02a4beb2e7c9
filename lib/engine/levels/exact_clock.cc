// SPDX-License-Identifier: GPL-3.0-or-later
#include "engine/levels/exact_clock.h"

#include "engine/levels/exact_map.h"
#include "support/remembered.h"

#include <limits>
#include <tuple>

namespace gr::alphamu::engine {
namespace {

constexpr std::uint64_t stretch_length = 8 * grid_per_period;
constexpr std::size_t steps_at_once = 256;
constexpr float widest_step = static_cast<float>(stretch_length) / steps_at_once;
constexpr std::size_t split = 4;

//! The RMS distance that a Gaussian pair with the Jakes spectrum moves in the widest
//! step.
constexpr double widest_move = 0.14;

} // namespace

exact_clock::exact_clock(reference_process& source, gamma_law law)
    : d_source(source),
      d_n(static_cast<unsigned>(std::ceil(2 * law.shape))),
      d_log_rate(*remembered(law, [&] {
          const exact_map map(law);
          return level_table(gamma_curve(map.source()),
                             [&](double log_x) { return map.log_rate(log_x); });
      }))
{
    double g = 0;
    std::tie(d_negligible_below, g) = *remembered(law, [&] {
        const exact_map map(law);
        const double log_z = gamma_curve(law).log_quantile(std::log(1e-8));
        return std::pair(static_cast<float>(std::exp(map.log_x(log_z))), map.steepness());
    });
    // With a rate of radius^g, a step that moves by d is wrong by about
    // g (g + 1) (d / radius)^2 / 12. These radii hold that to half a percent.
    double radius = widest_move * (1 + 4 * std::sqrt(g * (g + 1)));
    for (std::size_t depth = 0; depth < refinements; ++depth) {
        d_refine_below[depth] = static_cast<float>(radius * radius);
        radius /= split;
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

void exact_clock::keep(archive& state)
{
    instant begin = d_stretches[d_current % 2].begin;
    state(d_current, begin);
    integrated(d_current).begin = begin;
}

times exact_clock::take(times& when)
{
    const stretch& here = covering(when.front());
    const times run = when.take_before(here.begin + here.duration);

    // The steps that the times fall in, on the offsets' own scale.
    const double start = run.start.since(here.begin);
    const double* begins = &here.begins[0];
    const double* end = begins + here.size;
    const double* first = std::upper_bound(begins + 1, end, start + run.offsets[0]) - 1;
    const double* stop =
        std::upper_bound(first + 1, end, start + run.offsets[run.size - 1]);
    float* nearby =
        std::transform(first, stop, &d_nearby_begins[0], [start](double begin) {
            return static_cast<float>(begin - start);
        });
    std::fill_n(nearby, slack, std::numeric_limits<float>::max());

    const clock_step* steps = &here.steps[first - begins];
    kernels().invert_clock(
        steps, &d_nearby_begins[0], run.offsets, steps->start, d_warped.data(), run.size);
    return { instant{ here.index * stretch_length, 0 } + instant::from(steps->start),
             d_warped.data(),
             run.size };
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
    add_steps(made, 0, steps_at_once, 0);
    made.duration = instant::from(made.begins[made.size]);
    return made;
}

//! Covers `count` steps of the width that belongs to `depth`, with finer ones in fades.
void exact_clock::add_steps(stretch& into,
                            float start,
                            std::size_t count,
                            std::size_t depth)
{
    // Every node's place is a short binary fraction, and so exact in a float.
    const float width = widest_step / static_cast<float>(1U << (2 * depth));
    const auto place = [&](std::size_t k) {
        return start + static_cast<float>(static_cast<int>(k)) * width;
    };
    for (std::size_t k = 0; k <= count; ++k) {
        d_node_offsets[k] = place(k);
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

    const float deep = d_refine_below[depth];
    const auto coarse = [&](std::size_t k) {
        return std::min(x[k], x[k + 1]) < deep &&
               std::max(x[k], x[k + 1]) > d_negligible_below;
    };
    for (std::size_t k = 0; k < count;) {
        const std::size_t fine = k;
        k = into.size < enough_steps ? k : count;
        while (k < count && !coarse(k)) {
            // On to the next step that has a deep end.
            const float* found = std::find_if(
                x + k + 1, x + count + 1, [deep](float v) { return v < deep; });
            k = std::max(k + 1, static_cast<std::size_t>(found - x) - 1);
        }
        kernels().integrate_clock(rate + fine,
                                  place(fine),
                                  width,
                                  &into.steps[into.size],
                                  &into.begins[into.size],
                                  k - fine);
        into.size += k - fine;

        const std::size_t begin = k;
        while (k < count && k - begin < steps_at_once / split && coarse(k)) {
            ++k;
        }
        if (k != begin) {
            add_steps(into, place(begin), (k - begin) * split, depth + 1);
        }
    }
}

} // namespace gr::alphamu::engine
