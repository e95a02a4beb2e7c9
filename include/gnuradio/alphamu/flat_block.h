// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/alphamu/api.h>
#include <gnuradio/alphamu/controls.h>
#include <gnuradio/alphamu/parameters.h>
#include <gnuradio/sync_block.h>

namespace gr::alphamu {

/*!
 * \brief A block driven by one fading process: the same gains as a fader with its seed.
 *
 * The message port `cmd` takes a dict or a pair with the members of `changes` as its
 * keys. A malformed command is logged and ignored whole.
 */
class ALPHAMU_API flat_block : virtual public gr::sync_block,
                               public controls<parameters, changes>
{
};

} // namespace gr::alphamu
