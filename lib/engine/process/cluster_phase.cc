// SPDX-License-Identifier: GPL-3.0-or-later
#include "engine/process/cluster_phase.h"

#include "engine/levels/exact_map.h"

namespace gr::alphamu::engine {
namespace {

constexpr unsigned usual_steps = 4;

//! The factor that gives E[z theta'^2] its classical value on the exact method's clock.
double clocked_gain(double mu)
{
    const double shape = std::ceil(2 * mu) / 2;
    const exact_map map({ mu });
    double time = 0;
    double spread = 0;
    for (int k = -24; k <= 12; ++k) {
        const double v = k * 0.4 / std::sqrt(shape); // log(x / shape)
        const double log_x = v + std::log(shape);
        const double density = std::exp(shape * (v - std::expm1(v)));
        const double rate = std::exp(map.log_rate(log_x));
        time += density * rate;
        spread += density * std::exp(map.log_z(log_x) - log_x) / rate;
    }
    return std::sqrt(shape * time / spread);
}

phase_rule rule_for(const reference_process& source, double mu, bool clocked)
{
    if (clocked) {
        return {
            source.last_track(), 1, static_cast<float>(clocked_gain(mu)), usual_steps
        };
    }
    // Near mu = 1 the phase still swings almost as fast as w passes zero.
    return { source.last_track(),
             static_cast<float>(2 * mu + 1 - std::ceil(2 * mu)),
             static_cast<float>(std::sqrt(mu)),
             mu < 1.125 ? 16 : usual_steps };
}

} // namespace

cluster_phase::cluster_phase(reference_process& source, double mu, bool clocked)
    : d_source(source),
      d_rule(rule_for(source, mu, clocked)),
      d_turns(1 + d_rule.steps * (intervals + slack)),
      d_spans{ { { 0, d_turns }, { 0, d_turns } } }
{
}

void cluster_phase::evaluate(times when, float* real, float* imag)
{
    while (when.size != 0) {
        const std::uint64_t index = when.front().whole / span_length;
        const times run = when.take_before({ (index + 1) * span_length, 0 });
        // Coefficient k belongs to step k + 1, and the span begins an interval in.
        const double place =
            (run.start.since({ index * span_length, 0 }) + 1) * d_rule.steps - 2;
        const double whole = std::floor(place);
        kernels().spline_at(coefficients(index),
                            static_cast<std::int32_t>(whole),
                            static_cast<float>(place - whole),
                            static_cast<float>(d_rule.steps),
                            run.offsets,
                            run.size,
                            real);
        kernels().phasors(real, imag, run.size);
        real += run.size;
        imag += run.size;
    }
}

const float* cluster_phase::coefficients(std::uint64_t index)
{
    span& slot = d_spans[index % d_spans.size()];
    float* out = slot.coefficients.data();
    if (slot.index == index) {
        return out;
    }
    slot.index = index;
    const std::uint64_t begin = index * span_length;
    const std::size_t steps = d_rule.steps;

    d_source.phase_steps(d_rule, begin - 1, intervals, &d_turns[1]);

    // The spline passes a 36th of the fourth difference below a step's value.
    const auto on_spline = [&](std::size_t step) {
        const float* v = &d_turns[step - 2];
        return v[2] - (double{ v[0] } + v[4] - 4.0 * v[1] - 4.0 * v[3] + 6.0 * v[2]) / 36;
    };
    const double first = d_source.pair_turns(begin) - on_spline(steps);
    const double last =
        d_source.pair_turns(begin + span_length) - on_spline((span_length + 1) * steps);
    const double slope =
        std::remainder(last - first, 1.0) / static_cast<double>(span_length * steps);
    kernels().spline_through(
        d_turns.data(),
        static_cast<float>(first - slope * static_cast<double>(steps - 1)),
        static_cast<float>(slope),
        out,
        intervals * steps - 1);
    return out;
}

} // namespace gr::alphamu::engine
