// SPDX-License-Identifier: GPL-3.0-or-later
#include "engine/sampling/stream.h"

#include <utility>

namespace gr::alphamu::engine {

stream::stream(envelope_model model, double speed, bool with_phase)
    : d_model(std::move(model)), d_sampler(with_phase)
{
    d_sampler.set_speed(speed);
}

stream::piece stream::next(std::size_t n, cfloat* direct)
{
    if (d_position >= d_frame_end) {
        const bool ramping = d_position < d_steady_from;
        const std::size_t size = ramping ? sampler::min_frame : d_sampler.frame();
        const std::uint64_t first = ramping ? d_changed_at : d_steady_from;
        d_frame_begin = d_position - (d_position - first) % size;
        d_frame_end = d_frame_begin + size;

        const bool whole = direct != nullptr && d_position == d_frame_begin && n >= size;
        cfloat* out = whole ? direct : d_frame.data();
        if (ramping) {
            d_sampler.render(d_model, d_ramp, d_frame_begin, time_of(d_frame_begin), out);
        } else {
            d_ramp.clear();
            d_sampler.render(d_model, time_of(d_frame_begin), out);
        }
        if (whole) {
            d_position = d_frame_end;
            return { direct, size };
        }
    }
    const piece part{ &d_frame[d_position - d_frame_begin],
                      static_cast<std::size_t>(
                          std::min<std::uint64_t>(n, d_frame_end - d_position)) };
    d_position += part.size;
    return part;
}

void stream::skip(std::uint64_t n)
{
    d_position += n;
    if (d_position >= d_frame_end && d_model.source->sequential()) {
        d_model.source->gaussian_time(now()); // the caller pays, not the next sample
    }
}

void stream::set_speed(double cycles)
{
    restart_frames();
    d_sampler.set_speed(cycles);
}

void stream::set_model(envelope_model model)
{
    d_sampler.join_phases(*d_model.source, *model.source, now());
    d_ramp.start(d_model, d_position, now());
    d_model = std::move(model);
    restart_frames();
}

instant stream::time_of(std::uint64_t sample) const
{
    return d_changed_time + d_sampler.step() * (sample - d_changed_at);
}

void stream::restart_frames()
{
    d_changed_time = now();
    d_changed_at = d_position;
    d_frame_end = 0;
    d_steady_from = d_position;
    while (d_steady_from < d_ramp.end()) {
        d_steady_from += sampler::min_frame;
    }
}

} // namespace gr::alphamu::engine
