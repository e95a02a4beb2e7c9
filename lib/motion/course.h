// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "motion/kernels.h"
#include "motion/shadowing.h"

#include <gnuradio/alphamu/mimo_parameters.h>

#include <optional>

namespace gr::alphamu::motion {

/*!
 * \brief All that changes a channel in time beside its fading: the track, the shadowing,
 * and a frequency offset that all its gains share.
 *
 * It gives a complex factor for the whole channel, which the signal needs only once at
 * each output, a factor of its own for each gain, and the paths' moving delays. Gains are
 * numbered as link_bank's streams are.
 *
 * Factors come in runs from the first sample asked for, so a caller that wants the same
 * bits each time must begin at the same samples.
 */
class course
{
public:
    course(const mimo_parameters& values, engine::random_key key);

    //! The values for the streams, without a frequency offset that this class applies.
    static mimo_parameters left_to_streams(mimo_parameters values);

    //! Takes up new values from that sample on. Sample 0 starts everything over.
    void set(const mimo_parameters& values, std::uint64_t sample, bool new_track);

    //! The first sample that it can be asked about.
    std::uint64_t since() const;

    //! Whether the shared factor may be other than 1 from that sample on.
    bool scales_all(std::uint64_t sample) const;
    bool scales_each() const { return d_scales_each; }
    bool moves_delays() const
    {
        return d_track && !d_track->table().delay.values.empty();
    }

    //! These write n factors from a sample on, and need `slack` more places.
    void shared_factors(std::uint64_t first, std::size_t n, cfloat* out);
    void
    own_factors(std::size_t gain, std::uint64_t first, std::size_t n, cfloat* out) const;

    //! Writes each path's added delay in seconds at a sample, and returns the number of
    //! samples for which those lines hold.
    std::uint64_t delays(std::uint64_t sample, line* each_path) const;

    void keep(archive& state);

private:
    std::optional<std::size_t> place_in(const track::column& column,
                                        std::optional<std::size_t> gain) const;
    factor_run from_track(std::optional<std::size_t> gain,
                          std::uint64_t sample,
                          std::size_t& n) const;
    void add_shadowing(std::uint64_t sample, std::size_t& n, factor_run& run);
    line shadow_db(std::uint64_t sample) const;

    std::size_t d_paths;
    std::size_t d_n_tx;
    std::size_t d_n_rx;

    track_ptr d_track;
    sample_clock d_clock;
    bool d_track_scales_all = false;
    bool d_scales_each = false;
    //! What each place of freq_offset has turned by the track's time 0.
    std::vector<double> d_turns_at_0;

    shadowing d_shadowing;
    double d_shadow_db = 0;
    double d_old_shadow_db = 0;
    std::uint64_t d_shadow_since = 0;

    std::uint64_t d_shift = 0; //!< in 2^-64 turns a sample
    std::uint64_t d_turns = 0; //!< what it had added by the sample d_shift_since
    std::uint64_t d_shift_since = 0;
};

} // namespace gr::alphamu::motion
