// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "delay_line/history.h"
#include "delay_line/tile_mixer.h"

#include <vector>

namespace gr::alphamu::multipath {

/*!
 * \brief The paths from each input to each output. Each delayed input feeds all the
 * outputs.
 *
 * An output sample takes the same arithmetic wherever a call or a thread's share of it
 * begins.
 */
class delay_line
{
public:
    static constexpr std::size_t max_outputs = tile_mixer::max_outputs;

    //! The samples that mix() takes at most.
    static constexpr std::size_t tile = multipath::tile;

    //! A `flat` line has one path, and no latency.
    delay_line(std::size_t inputs,
               std::size_t outputs,
               bool flat,
               std::size_t longest_push);

    unsigned latency() const { return d_flat ? 0 : fractional_delay::latency; }

    //! Takes the delays in seconds.
    void set_delays(const std::vector<double>& delays, double samp_rate);

    //! Makes room for follow() to add delays of up to `longest` samples. It keeps the
    //! past that it has, and takes anything older as silence.
    void reserve(double longest);

    /*!
     * Adds a moving delay to each path's own, or none if `each_path` is null. It holds
     * for the next push, of n samples that begin `offset` into the frames, and for its
     * mixing.
     */
    void follow(const moving_delay* each_path, std::size_t offset, std::size_t n);

    std::vector<history>& inputs() { return d_inputs; }

    /*!
     * Writes the outputs for the samples `first` to `first` + n of the last push, whose
     * sample 0 is `offset` into the frames. These are by path, input and output. The
     * samples lie within one tile of the frames, and go to the same places in `out`.
     * Unless null, `factors` multiply every output. They are numbered as the frames'
     * samples are, and need `slack` more places.
     */
    void mix(const engine::frame* const* gains,
             std::size_t offset,
             std::size_t first,
             std::size_t n,
             cfloat* const* out,
             const cfloat* factors) const;

private:
    void set_reach();

    bool d_flat;
    std::size_t d_outputs;
    std::vector<history> d_inputs;
    std::vector<double> d_delays; //!< each path's own, in samples and with the latency
    std::vector<fractional_delay> d_paths;
    std::vector<path_group> d_groups;
    double d_reserved = 0;
    std::vector<moving_path> d_moving; //!< empty if nothing moves
};

} // namespace gr::alphamu::multipath
