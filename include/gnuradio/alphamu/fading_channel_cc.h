// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/alphamu/flat_block.h>

#include <memory>

namespace gr::alphamu {

/*!
 * \brief Flat alpha-mu fading: multiplies each sample by a gain, with no delay.
 *
 * An optional second output carries the gains. A stream tag `alphamu_cmd` holds a command
 * as the `cmd` port takes it, and applies from its own sample on.
 */
class ALPHAMU_API fading_channel_cc : public flat_block
{
public:
    using sptr = std::shared_ptr<fading_channel_cc>;

    //! `doppler` is in the unit of `samp_rate`. Bad values throw std::invalid_argument.
    static sptr make(double alpha,
                     double mu,
                     double doppler,
                     double samp_rate = 1.0,
                     const options& rest = {});
};

} // namespace gr::alphamu
