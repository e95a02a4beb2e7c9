// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/alphamu/mimo_channel_cc.h>
#include <gnuradio/alphamu/selective_channel_cc.h>

//! As make(), without logging the cautions(), for a caller that reports them its own way.
namespace gr::alphamu {

ALPHAMU_API selective_channel_cc::sptr make_quietly(const selective_parameters& values);
ALPHAMU_API mimo_channel_cc::sptr make_quietly(const mimo_parameters& values);

} // namespace gr::alphamu
