// SPDX-License-Identifier: GPL-3.0-or-later
#include "engine/process/mixture.h"

#include <limits>

namespace gr::alphamu::engine {
namespace {

constexpr std::size_t coarse_points = mixture::search_length;
constexpr std::size_t fine_points = 16;
constexpr double bridge_length = 1.0 / (fine_points - 1);

//! The levels of the branch that a bridge leads away from.
struct fading_out {
    instant begin;
    std::size_t size = 0;
    std::array<float, batch> levels;

    //! Leads over to the other branch's levels, whose times begin with these.
    void blend(const times& when, float* next) const
    {
        const double start = when.start.since(begin);
        for (std::size_t k = 0; k < size; ++k) {
            const auto weight =
                static_cast<float>((start + when.offsets[k]) / bridge_length);
            next[k] = levels[k] + weight * (next[k] - levels[k]);
        }
    }
};

} // namespace

void mixture::evaluate(times when, outputs out)
{
    // Each branch is evaluated in one call, from the bridge into it to the bridge out of
    // it.
    const std::uint64_t last = when.back().whole >> d_bits;
    std::uint64_t segment = when.front().whole >> d_bits;
    const plan& first = plan_of(segment);
    branch* present = when.front() < first.end ? first.before : first.after;
    fading_out old;
    for (segment += present == first.after ? 1 : 0; segment <= last; ++segment) {
        const plan crossing = plan_of(segment);
        if (crossing.before == crossing.after) {
            continue;
        }
        const std::size_t alone = when.count_before(crossing.begin);
        if (alone == when.size) {
            break;
        }
        const std::size_t size = when.count_before(crossing.end);
        if (size != 0) {
            present->evaluate({ when.start, when.offsets, size }, out);
            old.blend(when, out.value);
        }
        old.begin = crossing.begin;
        old.size = size - alone;
        std::copy_n(out.value + alone, old.size, old.levels.begin());
        when = { when.start, when.offsets + alone, when.size - alone };
        out = out + alone;
        present = crossing.after;
    }
    present->evaluate(when, out);
    old.blend(when, out.value);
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
