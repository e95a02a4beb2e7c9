// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "channel/link_bank.h"
#include "delay_line/delay_line.h"
#include "motion/course.h"
#include "support/thread_team.h"

#include <optional>

namespace gr::alphamu {

using engine::cfloat;

//! The arrays of one call. Without `in` and `out`, silence passes and only gains are
//! written.
struct ports {
    const cfloat* const* in = nullptr;
    cfloat* const* out = nullptr;
    //! The first `n_gains` gains, by receiver, transmitter and path.
    cfloat* const* gains = nullptr;
    std::size_t n_gains = 0;
};

//! Takes samples through the delays, the gains, the channel's course and the noise.
class signal_path
{
public:
    signal_path(const mimo_parameters& values, std::uint32_t first_path, bool reciprocal);

    unsigned latency() const { return d_line ? d_line->latency() : 0; }
    std::size_t n_gains() const { return d_frames.size(); }
    bool reciprocal() const { return d_reciprocal; }
    motion::course& course() { return d_course; }
    thread_team& team() { return d_team; }

    //! Gains are given out by receiver, transmitter and path, and streams go the other
    //! way.
    std::size_t stream_of(std::size_t gain) const;

    //! Takes up new values, from the sample at that position on.
    void set(const mimo_parameters& values, std::uint64_t position, bool new_track);

    void pass(link_bank& links, const ports& arrays, std::size_t n);

    //! The magnitudes of a single flat link's gains.
    void envelope(link_bank& links, float* out, std::size_t n);

    void push_silence(std::uint64_t n);
    void keep(archive& state);

private:
    //! Some samples that lie within one frame.
    struct piece {
        std::uint64_t position; //!< of the first, in the stream
        std::size_t offset;     //!< the same in the frames
        std::size_t done;       //!< and in the call's arrays
        std::size_t size;
    };

    std::size_t frame_of(std::size_t stream) const;
    bool begin_frame(std::uint64_t position, engine::stream::place at);
    void follow_delays(piece& next);
    void take_in(link_bank& links, bool render, const ports& arrays, const piece& next);
    void render_frame(link_bank& links, std::size_t stream);
    void write_piece(const ports& arrays, const piece& next);
    void
    write_tile(const ports& arrays, const piece& of, std::size_t first, std::size_t n);
    void
    copy_gains(std::size_t frame, std::size_t first, std::size_t n, cfloat* out) const;

    bool d_reciprocal;
    std::size_t d_n_tx;
    std::size_t d_n_rx;
    std::size_t d_inputs;
    std::size_t d_outputs;
    std::optional<multipath::delay_line> d_line; //!< a single flat link needs none
    std::vector<const engine::frame*> d_frames;  //!< by path, input and output
    engine::random_key d_noise_key;
    float d_noise_rms = 0;
    double d_samp_rate = 0;
    std::size_t d_longest_push;

    motion::course d_course;
    //! The course is worked out for a frame at a time, from this sample to that one.
    std::uint64_t d_frame_begin = 0;
    std::uint64_t d_course_begin = 0;
    std::uint64_t d_frame_end = 0;
    bool d_scaled = false;
    lazy_zeros<cfloat> d_factors{ engine::frame::max_size + engine::slack };
    std::vector<engine::frame>
        d_scaled_frames; //!< where the gains have factors of their own
    std::vector<motion::line> d_added_seconds;
    std::vector<multipath::moving_delay> d_added_delays;
    std::uint64_t d_delays_end = 0;

    thread_team d_team;
};

} // namespace gr::alphamu
