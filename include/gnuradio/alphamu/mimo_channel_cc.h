// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/alphamu/api.h>
#include <gnuradio/alphamu/mimo_parameters.h>
#include <gnuradio/alphamu/multipath_controls.h>
#include <gnuradio/sync_block.h>

#include <memory>

namespace gr::alphamu {

/*!
 * \brief Fading from n_tx inputs to n_rx outputs, on correlated links of unit mean power.
 *
 * Each link is a selective_channel_cc or, with an empty profile, flat and without
 * latency. Optional outputs after the first n_rx carry the gains, by receiver,
 * transmitter and path. Tags go from input i to output i, and the outputs that have no
 * input of their own get those of input 0. Command and time tags are read from input 0.
 */
class ALPHAMU_API mimo_channel_cc : virtual public gr::sync_block,
                                    public multipath_controls<mimo_parameters>
{
public:
    using sptr = std::shared_ptr<mimo_channel_cc>;

    //! Bad values throw std::invalid_argument.
    static sptr make(const per_path& alpha,
                     const per_path& mu,
                     double doppler,
                     double samp_rate = 1.0,
                     const delay_profile& profile = {},
                     const antennas& array = {},
                     const options& rest = {});
};

} // namespace gr::alphamu
