// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "channel/link_bank.h"
#include "delay_line/delay_line.h"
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

//! Takes samples through the delays, the gains and the noise.
class signal_path
{
public:
    signal_path(const mimo_parameters& values, std::uint32_t first_path);

    unsigned latency() const { return d_line ? d_line->latency() : 0; }
    std::size_t n_gains() const { return d_frames.size(); }

    //! Takes up a new sample rate or noise power.
    void set(const mimo_parameters& values);

    void pass(link_bank& links, const ports& arrays, std::size_t n);

    //! The magnitudes of the first link's gains.
    static void envelope(link_bank& links, float* out, std::size_t n);

    void push_silence(std::uint64_t n);
    void keep(archive& state);

private:
    void take_in(link_bank& links,
                 bool render,
                 const ports& arrays,
                 std::size_t done,
                 std::size_t n);
    void write_piece(const ports& arrays,
                     std::size_t done,
                     std::uint64_t position,
                     std::size_t offset,
                     std::size_t n);
    void write_tile(const ports& arrays,
                    std::size_t done,
                    std::uint64_t position,
                    std::size_t offset,
                    std::size_t first,
                    std::size_t n);

    std::size_t d_inputs;
    std::size_t d_outputs;
    std::optional<multipath::delay_line> d_line; //!< a single flat link needs none
    std::vector<const engine::frame*> d_frames;
    engine::random_key d_noise_key;
    float d_noise_rms = 0;
    double d_samp_rate = 0;
    std::size_t d_longest_push;
    thread_team d_team;
};

} // namespace gr::alphamu
