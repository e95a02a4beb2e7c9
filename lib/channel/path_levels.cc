// SPDX-License-Identifier: GPL-3.0-or-later
#include "channel/path_levels.h"

#include "engine/process/process.h"

#include <numeric>

namespace gr::alphamu {

std::vector<double> log_amplitudes(const mimo_parameters& values)
{
    constexpr double nepers_per_db = 0.11512925464970229;
    std::vector<double> logs = values.profile.powers_db;
    logs.resize(values.paths());
    const double total =
        std::accumulate(logs.begin(), logs.end(), 0.0, [](double sum, double db) {
            return sum + std::pow(10.0, db / 10);
        });
    const double common =
        values.gain_db - (values.profile.normalize ? 10 * std::log10(total) : 0);
    for (double& each : logs) {
        each = (each + common) * nepers_per_db;
    }
    return logs;
}

double log_scale(const parameters& values)
{
    if (std::isinf(values.kappa.of(0))) {
        return std::log(values.r_hat.value_or(1));
    }
    const engine::gamma_law law = engine::law_of(values);
    if (values.r_hat) {
        return std::log(*values.r_hat) -
               std::log(law.shape + law.dominant) / values.alpha;
    }
    return law.log_moment(2 / values.alpha) / -2; // unit mean power
}

double mean_power(const parameters& values)
{
    if (!values.r_hat) {
        return 1;
    }
    const double log_moment = std::isinf(values.kappa.of(0))
                                  ? 0
                                  : engine::law_of(values).log_moment(2 / values.alpha);
    return std::exp(2 * log_scale(values) + log_moment);
}

} // namespace gr::alphamu
