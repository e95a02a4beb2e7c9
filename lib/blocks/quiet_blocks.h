// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/alphamu/fading_channel_cc.h>
#include <gnuradio/alphamu/fading_source_c.h>
#include <gnuradio/alphamu/fading_source_f.h>
#include <gnuradio/alphamu/mimo_channel_cc.h>
#include <gnuradio/alphamu/selective_channel_cc.h>

//! As make(), without logging the cautions(), for a caller that reports them its own way.
namespace gr::alphamu {

template <class Flat>
typename Flat::sptr make_quietly(const parameters& values);
template <>
ALPHAMU_API fading_source_c::sptr make_quietly<fading_source_c>(const parameters& values);
template <>
ALPHAMU_API fading_source_f::sptr make_quietly<fading_source_f>(const parameters& values);
template <>
ALPHAMU_API fading_channel_cc::sptr
make_quietly<fading_channel_cc>(const parameters& values);

ALPHAMU_API selective_channel_cc::sptr make_quietly(const selective_parameters& values);
ALPHAMU_API mimo_channel_cc::sptr make_quietly(const mimo_parameters& values);

} // namespace gr::alphamu
