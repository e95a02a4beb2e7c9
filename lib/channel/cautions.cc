// SPDX-License-Identifier: GPL-3.0-or-later
#include "channel/path_phase.h"
#include "parameters/one_link.h"

#include <algorithm>

namespace gr::alphamu {

std::vector<std::string> cautions(const mimo_parameters& values)
{
    using checks::text;
    std::vector<std::string> found;
    try {
        found = phase_cautions(resolved(values));
    } catch (const std::invalid_argument&) { // validate() tells of those
    }
    const std::vector<double>& delays = values.profile.delays;
    if (!values.profile.name.empty() && !delays.empty() &&
        *std::max_element(delays.begin(), delays.end()) * values.samp_rate <
            limits::flat_below_samples) {
        found.push_back("profile " + values.profile.name + " is flat at samp_rate " +
                        text(values.samp_rate) + ": all its delays are under " +
                        text(limits::flat_below_samples) +
                        " sample. Give samp_rate in Hz, as in 30.72e6");
    }
    if (values.phase == "none" && delays.size() > 1) {
        found.emplace_back(
            "phase 'none' adds the paths in phase, so a narrow signal gains "
            "power (7.7 dB through EVA) and hardly fades");
    }
    return found;
}

std::vector<std::string> cautions(const selective_parameters& values)
{
    return cautions(mimo_parameters(values.alpha,
                                    values.mu,
                                    values.doppler,
                                    values.samp_rate,
                                    values.profile,
                                    { 1, 1 },
                                    values));
}

std::vector<std::string> cautions(const parameters& values)
{
    return cautions(as_mimo(values));
}

} // namespace gr::alphamu
