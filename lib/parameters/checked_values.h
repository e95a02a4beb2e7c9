// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/alphamu/parameters.h>

// What flat and selective parameters go through alike, each with its own validate().
namespace gr::alphamu {

template <class Values>
Values checked_and_seeded(Values values)
{
    validate(values);
    values.seed = resolve_seed(values.seed);
    return values;
}

template <class Values, class Changes>
Values changed_and_checked(Values values, const Changes& wanted)
{
    values.alpha = wanted.alpha.value_or(values.alpha);
    values.mu = wanted.mu.value_or(values.mu);
    values.doppler = wanted.doppler.value_or(values.doppler);
    values.samp_rate = wanted.samp_rate.value_or(values.samp_rate);
    values.r_hat = wanted.r_hat.value_or(values.r_hat);
    validate(values);
    return values;
}

} // namespace gr::alphamu
