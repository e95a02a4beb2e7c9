// SPDX-License-Identifier: GPL-3.0-or-later
#include "engine/process/mixture.h"

#include <limits>

namespace gr::alphamu::engine {
namespace {

constexpr std::size_t coarse_points = mixture::search_length;
constexpr std::size_t fine_points = 16;
constexpr double bridge_length = 1.0 / (fine_points - 1);

} // namespace

void mixture::evaluate(times when, outputs out)
{
    while (when.size != 0) {
        const instant now = when.front();
        const std::uint64_t segment = now.whole >> d_bits;
        const plan& crossing = plan_of(segment);
        branch& before = *crossing.before;
        branch& after = *crossing.after;
        const std::size_t left = when.size;

        if (!(now < crossing.end)) {
            after.evaluate(when.take_before({ (segment + 1) << d_bits, 0 }), out);
        } else if (now < crossing.begin) {
            before.evaluate(when.take_before(crossing.begin), out);
        } else {
            const times run = when.take_before(crossing.end);
            before.evaluate(run, out);
            output_buffer scratch;
            after.evaluate(run, scratch.all());
            const double start = run.start.since(crossing.begin);
            for (std::size_t k = 0; k < run.size; ++k) {
                const auto weight =
                    static_cast<float>((start + run.offsets[k]) / bridge_length);
                out.value[k] += weight * (scratch.value[k] - out.value[k]);
            }
        }
        out = out + (left - when.size);
    }
}

branch* mixture::drawn(std::uint64_t segment) const
{
    return d_key[segment].uniform() < d_probability ? &d_lower : &d_upper;
}

const mixture::plan& mixture::plan_of(std::uint64_t segment)
{
    plan& slot = d_plans[segment % d_plans.size()];
    if (slot.segment != segment) {
        slot = { segment, drawn(segment - 1), drawn(segment), {}, {} };
        if (slot.before != slot.after) {
            const instant start{ segment << d_bits, 0 };
            const instant near = start + instant::from(meeting(start, 1, coarse_points));
            slot.begin = near + instant::from(meeting(near, bridge_length, fine_points));
            slot.end = slot.begin + instant::from(bridge_length);
        }
    }
    return slot;
}

//! The offset of the step across which the branches cross with the smallest gaps, or
//! come closest if they never cross.
double mixture::meeting(instant start, double step, std::size_t points)
{
    std::array<float, coarse_points + slack> offsets{};
    for (int k = 0; k < static_cast<int>(points); ++k) {
        offsets[k] = static_cast<float>(k * step);
    }
    const times when{ start, offsets.data(), points };
    output_buffer scratch;
    const outputs lower = scratch.all();
    const outputs upper = lower + coarse_points;
    d_lower.evaluate(when, lower);
    d_upper.evaluate(when, upper);

    std::size_t best = 0;
    double least = std::numeric_limits<double>::infinity();
    for (std::size_t k = 0; k + 1 < points; ++k) {
        const double gap = lower.value[k] - upper.value[k];
        const double next = lower.value[k + 1] - upper.value[k + 1];
        const double cost =
            std::abs(gap) + std::abs(next) + 1e4 * static_cast<double>(gap * next > 0);
        if (cost < least) {
            least = cost;
            best = k;
        }
    }
    return offsets[best];
}

} // namespace gr::alphamu::engine
