// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/alphamu/api.h>
#include <gnuradio/alphamu/multipath_controls.h>
#include <gnuradio/alphamu/selective_parameters.h>
#include <gnuradio/sync_block.h>

#include <memory>
#include <vector>

namespace gr::alphamu {

/*!
 * \brief Frequency-selective fading: an independent alpha-mu process on each path.
 *
 * Output 0 is the faded signal; optional output p carries the gain of the p-th path. N
 * samples in give N out, and signal and tags come out latency() samples late. Follow a
 * burst with latency() zeros to get its last tag out, and with twice that plus the
 * longest delay to get all its echoes. Without move_tags, tags keep their item numbers.
 *
 * Commands are those of fading_channel_cc, with powers_db, and with vectors for values
 * per path. An `alphamu_cmd` tag applies from the output sample that carries it.
 */
class ALPHAMU_API selective_channel_cc : virtual public gr::sync_block,
                                         public multipath_controls<selective_parameters>
{
public:
    using sptr = std::shared_ptr<selective_channel_cc>;

    /*!
     * `profile` is `named_profile("ETU")`, or `{ delays, powers_db }` with the delays in
     * seconds. Bad values throw std::invalid_argument.
     */
    static sptr make(const per_path& alpha,
                     const per_path& mu,
                     double doppler,
                     double samp_rate,
                     const delay_profile& profile,
                     const options& rest = {});
};

} // namespace gr::alphamu
