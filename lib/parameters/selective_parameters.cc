// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/alphamu/mimo_parameters.h>

#include "parameters/checks.h"

#include <algorithm>

namespace gr::alphamu {
namespace {

using checks::text;

// The public header states these for its readers.
static_assert(selective_parameters::max_paths == limits::max_paths &&
              selective_parameters::max_delay_samples == limits::max_delay_samples &&
              selective_parameters::min_power_db == table::powers_db.low &&
              selective_parameters::max_power_db == table::powers_db.high);

void check_lengths(const delay_profile& profile, std::size_t fewest)
{
    const std::size_t paths = profile.delays.size();
    if (paths < fewest || paths > limits::max_paths) {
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

void check_delay(double delay, double samp_rate, std::optional<double> spread)
{
    const double longest = limits::max_delay_samples / samp_rate;
    if (!(delay >= 0 && delay <= longest)) {
        throw std::invalid_argument(
            "delays are in seconds and must be from 0 to " + text(longest) + " (" +
            text(limits::max_delay_samples) + " samples at samp_rate " + text(samp_rate) +
            "), got " + text(delay) +
            (spread ? " from the delay_spread " + text(*spread) +
                          ", which is in seconds too, such as 300e-9"
                    : ""));
    }
}

} // namespace

parameters selective_parameters::of(std::size_t path) const
{
    parameters one{ alpha.of(path), mu.of(path), doppler, samp_rate, *this };
    const double first_kappa = kappa.empty() ? profile.first_kappa : kappa.front();
    const double later_kappa = profile.from_track ? first_kappa : 0;
    one.kappa = path == 0 ? first_kappa : kappa.size() > 1 ? kappa.of(path) : later_kappa;
    one.los_doppler =
        los_doppler.empty() ? profile.first_los_doppler : los_doppler.of(path);
    one.freq_offset = freq_offset.of(path);
    one.track = profile.always_flat ? track : nullptr; // it is the whole channel's
    return one;
}

void checks::check_paths(const selective_parameters& values, bool correlated)
{
    check_lengths(values.profile, 0);
    const context with{ values.samp_rate,
                        std::max<std::size_t>(values.profile.delays.size(), 1) };
    check_fields(values, with);
    check_fields(values.profile, with);
    if (values.profile.delay_spread && values.profile.name.empty()) {
        throw std::invalid_argument(
            "delay_spread needs a profile that scales with it, such as TDL-A");
    }
    check(table::kappa, values.profile.first_kappa, with);
    check(table::los_doppler, values.profile.first_los_doppler, with);
    for (std::size_t path = 0; path < with.paths; ++path) {
        check_method(values.of(path), correlated);
    }
    for (const double delay : values.profile.delays) {
        check_delay(delay, values.samp_rate, values.profile.delay_spread);
    }
}

void checks::take_paths_from_track(selective_parameters& values, bool may_be_flat)
{
    delay_profile& profile = values.profile;
    if (!values.track || profile.always_flat || !profile.delays.empty() ||
        !profile.powers_db.empty()) {
        return;
    }
    if (const std::size_t paths = values.track->paths(); paths != 0) {
        profile.delays = profile.powers_db = std::vector<double>(paths);
        profile.normalize = false;
        profile.first_kappa = table::unbounded;
        profile.from_track = true;
    } else if (!may_be_flat || !values.track->table().delay.values.empty()) {
        profile.delays = profile.powers_db = { 0 };
    }
}

void checks::assign_changes(selective_parameters& values, const selective_changes& wanted)
{
    assign_given(values, wanted);
    assign_given(values.profile, wanted);
    const auto fill = [](per_path& list, double usual) {
        if (list.empty()) {
            list = usual;
        }
    };
    fill(values.kappa, values.profile.first_kappa);
    fill(values.los_doppler, values.profile.first_los_doppler);
    fill(values.freq_offset, 0);
    if (values.spectrum.empty()) {
        values.spectrum = values.profile.doppler_spread ? "gaussian" : "jakes";
    }
}

void validate(const selective_parameters& values) { updated(values, {}); }

selective_parameters updated(selective_parameters values, const selective_changes& wanted)
{
    checks::take_paths_from_track(values, false);
    checks::assign_changes(values, wanted);
    check_lengths(values.profile, 1);
    checks::check_paths(values, false);
    checks::check_track(values, 1, 1);
    return values;
}

selective_parameters resolved(selective_parameters values)
{
    values.seed = resolve_seed(values.seed);
    return updated(std::move(values), {});
}

} // namespace gr::alphamu
