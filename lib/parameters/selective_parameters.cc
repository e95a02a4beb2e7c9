// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/alphamu/selective_parameters.h>

#include "parameters/checks.h"

namespace gr::alphamu {
namespace {

using checks::text;

// The public header states these for its readers.
static_assert(selective_parameters::max_paths == limits::max_paths &&
              selective_parameters::max_delay_samples == limits::max_delay_samples &&
              selective_parameters::min_power_db == table::powers_db.low &&
              selective_parameters::max_power_db == table::powers_db.high);

void check_lengths(const delay_profile& profile)
{
    const std::size_t paths = profile.delays.size();
    if (paths < 1 || paths > limits::max_paths) {
        throw std::invalid_argument("delays must list from 1 to " +
                                    text(limits::max_paths) + " paths, got " +
                                    std::to_string(paths));
    }
    if (profile.powers_db.size() != paths) {
        throw std::invalid_argument("powers_db must have the length of delays (" +
                                    std::to_string(paths) + "), got " +
                                    std::to_string(profile.powers_db.size()) + " values");
    }
}

void check_delay(double delay, double samp_rate)
{
    const double longest = limits::max_delay_samples / samp_rate;
    if (!(delay >= 0 && delay <= longest)) {
        throw std::invalid_argument(
            "delays are in seconds and must be from 0 to " + text(longest) + " (" +
            text(limits::max_delay_samples) + " samples at samp_rate " + text(samp_rate) +
            "), got " + text(delay));
    }
}

} // namespace

void validate(const selective_parameters& values)
{
    check_lengths(values.profile);
    const checks::context with{ values.samp_rate, values.profile.delays.size() };
    checks::check_fields(values, with);
    for (std::size_t path = 0; path < with.paths; ++path) {
        checks::check_method(values.of(path));
        check_delay(values.profile.delays[path], values.samp_rate);
    }
    checks::check_fields(values.profile, with);
}

selective_parameters updated(selective_parameters values, const selective_changes& wanted)
{
    assign_given(values, wanted);
    validate(values);
    return values;
}

} // namespace gr::alphamu
