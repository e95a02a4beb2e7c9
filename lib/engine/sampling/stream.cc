// SPDX-License-Identifier: GPL-3.0-or-later
#include "engine/sampling/stream.h"

#include <utility>

namespace gr::alphamu::engine {

stream::stream(envelope_model model, pace speed, bool with_phase)
    : d_curve(std::move(model), with_phase), d_speed(speed), d_sampler(speed)
{
}

stream::place stream::next_place() const
{
    const bool ramping = d_position < d_steady_from;
    const std::size_t size = d_sampler.frame_size(ramping); // a power of two
    const std::size_t offset =
        (d_position - (ramping ? d_changed_at : d_steady_from)) & (size - 1);
    return { offset,
             ramping ? std::min<std::size_t>(size - offset, d_steady_from - d_position)
                     : size - offset };
}

frame& stream::render()
{
    if (d_position < d_frame_end) {
        return d_frame;
    }
    const bool ramping = d_position < d_steady_from;
    const place here = next_place();
    const std::uint64_t begin = d_position - here.offset;
    d_frame_end = d_position + here.left;
    if (!ramping) {
        d_curve.end_ramp();
    }
    d_frame.size = d_sampler.frame_size(ramping);
    d_sampler.render(d_curve, { begin, time_of(begin), turns_of(begin) }, d_frame);
    return d_frame;
}

void stream::sample(std::uint64_t step, std::size_t n, cfloat* out)
{
    while (n != 0) {
        const std::size_t done = step < min_span || d_position < d_steady_from
                                     ? pick_from_frame(step, n, out)
                                     : pick_from_curve(step, n, out);
        advance(done * step);
        out += done;
        n -= done;
    }
    model().source->gaussian_time(now());
}

std::size_t stream::pick_from_frame(std::uint64_t step, std::size_t n, cfloat* out)
{
    const place here = next_place();
    n = std::min<std::uint64_t>(n, (std::min(here.left, batch) - 1) / step + 1);
    alignas(64) std::array<float, 2 * batch> parts;
    auto* all = reinterpret_cast<cfloat*>(parts.data());
    render().copy(here.offset, (n - 1) * step + 1, all);
    for (std::size_t k = 0; k < n; ++k) {
        out[k] = all[k * step];
    }
    return n;
}

std::size_t stream::pick_from_curve(std::uint64_t step, std::size_t n, cfloat* out)
{
    // Groups have fixed places, as frames do, and are evaluated whole.
    const std::size_t size = d_sampler.group_size(step);
    const std::size_t early = (d_position - d_steady_from) / step % size;
    const std::uint64_t begin = d_position - early * step;
    alignas(64) std::array<float, 2 * (sampler::max_group + slack)> parts;
    auto* group = reinterpret_cast<cfloat*>(parts.data());
    d_curve.end_ramp();
    d_sampler.render_group(
        d_curve, { begin, time_of(begin), turns_of(begin) }, step, group);
    n = std::min(n, size - early);
    std::copy_n(group + early, n, out);
    return n;
}

void stream::restart(pace speed, std::uint64_t ramps_end)
{
    d_changed_time = now();
    d_changed_turns = turns_of(d_position);
    d_changed_at = d_position;
    d_steady_from = std::max(d_position, ramps_end);
    d_frame_end = 0;
    d_speed = speed;
    d_sampler = sampler(speed);
}

void stream::keep(archive& state, const process_maker& make)
{
    state(d_speed,
          d_position,
          d_changed_at,
          d_changed_time,
          d_changed_turns,
          d_steady_from);
    archive::expect(d_speed.doppler >= 0 && d_speed.doppler <= 0.5);
    d_curve.keep(state, make);
    d_sampler = sampler(d_speed);
    d_frame_end = 0;
}

instant stream::time_of(std::uint64_t sample) const
{
    return d_changed_time + d_sampler.step() * (sample - d_changed_at);
}

std::uint64_t stream::turns_of(std::uint64_t sample) const
{
    return d_changed_turns + d_speed.shift * (sample - d_changed_at);
}

} // namespace gr::alphamu::engine
