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
