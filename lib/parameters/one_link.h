// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "parameters/checks.h"

#include <gnuradio/alphamu/mimo_parameters.h>

// A single link's values, as the general channel takes them.
namespace gr::alphamu {

inline mimo_parameters as_mimo(const parameters& values)
{
    mimo_parameters link{ values.alpha, values.mu, values.doppler, values.samp_rate,
                          {},           { 1, 1 },  values };
    link.profile.always_flat = true;
    return link;
}

inline mimo_parameters as_mimo(const selective_parameters& given)
{
    const selective_parameters values = resolved(given); // which must have a path
    return { values.alpha,   values.mu, values.doppler, values.samp_rate,
             values.profile, { 1, 1 },  values };
}

inline selective_changes as_selective(const changes& wanted)
{
    selective_changes same;
    assign_given(same, wanted);
    return same;
}

} // namespace gr::alphamu
