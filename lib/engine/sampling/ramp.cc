// SPDX-License-Identifier: GPL-3.0-or-later
#include "engine/sampling/ramp.h"

namespace gr::alphamu::engine {
namespace {

//! Bounds the time and memory that a flood of changes can take.
constexpr std::size_t max_outgoing = 4;

} // namespace

double ramp::old_share(std::uint64_t position) const
{
    return position < d_end ? static_cast<double>(d_end - position) / length : 0;
}

void ramp::start(const envelope_model& old, std::uint64_t position, instant now)
{
    // The mix goes on as the last sample had it.
    const double share = d_old.empty() ? 0 : old_share(position - 1);
    if (share == 0) {
        clear();
    }
    d_remainder *= share;
    for (outgoing& each : d_old) {
        each.weight *= share;
    }
    d_end = position + length - 1;
    if (share == 1) { // `old` was never heard
        return;
    }

    if (!d_old.empty() && d_old.back().model.source == old.source &&
        d_old.back().model.alpha == old.alpha) { // only the scales differ
        outgoing& last = d_old.back();
        const double weight = last.weight + 1 - share;
        const double ratio = std::exp(old.log_scale - last.model.log_scale);
        last.model.log_scale += std::log((last.weight + (1 - share) * ratio) / weight);
        last.weight = weight;
        return;
    }
    d_old.push_back({ { old.source, old.alpha, old.log_scale }, 1 - share });
    if (d_old.size() > max_outgoing) {
        merge_oldest(now);
    }
}

void ramp::merge_oldest(instant now)
{
    const auto envelope = [&](const envelope_model& model) {
        output_buffer scratch;
        model.evaluate(times::only(now), scratch.all());
        return static_cast<double>(scratch.value[0]);
    };
    d_remainder +=
        d_old[0].weight * (envelope(d_old[0].model) - envelope(d_old[1].model));
    d_old[1].weight += d_old[0].weight;
    d_old.erase(d_old.begin());
}

void ramp::blend(const times& when,
                 std::uint64_t first,
                 const float* numbers,
                 float* envelopes)
{
    std::array<double, batch> old;
    std::fill_n(old.begin(), when.size, d_remainder);
    output_buffer scratch;
    for (const outgoing& each : d_old) {
        each.model.evaluate(when, scratch.all());
        for (std::size_t k = 0; k < when.size; ++k) {
            old[k] += each.weight * scratch.value[k];
        }
    }
    const double at_first = old_share(first);
    for (std::size_t k = 0; k < when.size; ++k) {
        const double share = at_first - double{ numbers[k] } / length;
        envelopes[k] = static_cast<float>(share * std::max(old[k], 0.0) +
                                          (1 - share) * envelopes[k]);
    }
}

void ramp::keep(archive& state,
                std::vector<std::shared_ptr<process>>& known,
                const process_maker& make)
{
    std::size_t size = d_old.size();
    state(d_remainder, d_end, size);
    archive::expect(size <= max_outgoing);
    d_old.resize(size);
    for (outgoing& each : d_old) {
        state(each.weight);
        each.model.keep(state, known, make);
    }
}

void ramp::clear()
{
    d_old.clear();
    d_remainder = 0;
    d_end = 0;
}

} // namespace gr::alphamu::engine
