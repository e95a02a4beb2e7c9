// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "delay_line/fractional_delay.h"
#include "delay_line/history.h"
#include "engine/sampling/frame.h"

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
    static constexpr std::size_t max_outputs = 8;

    //! The samples that mix() takes at most, so that its sums stay in the L1 cache.
    static constexpr std::size_t tile = 512;

    //! A `flat` line has one path, and no latency.
    delay_line(std::size_t inputs,
               std::size_t outputs,
               bool flat,
               std::size_t longest_push);

    unsigned latency() const { return d_flat ? 0 : fractional_delay::latency; }

    //! Takes the delays in seconds.
    void set_delays(const std::vector<double>& delays, double samp_rate);

    std::vector<history>& inputs() { return d_inputs; }

    /*!
     * Writes the outputs for the samples `first` to `first` + n of the last push, whose
     * sample 0 is `offset` into the frames. These are by path, input and output. The
     * samples lie within one tile of the frames, and go to the same places in `out`.
     */
    void mix(const engine::frame* const* gains,
             std::size_t offset,
             std::size_t first,
             std::size_t n,
             cfloat* const* out);

private:
    bool d_flat;
    std::size_t d_outputs;
    std::vector<history> d_inputs;
    std::vector<fractional_delay> d_paths;
};

} // namespace gr::alphamu::multipath
