// SPDX-License-Identifier: GPL-3.0-or-later
#include "channel/mean_gains.h"

#include "channel/path_levels.h"
#include "engine/phase/swayed_envelope.h"
#include "engine/process/process.h"
#include "parameters/link_matrix.h"

#include <numeric>

namespace gr::alphamu {
namespace {

std::vector<double> path_powers(const mimo_parameters& values)
{
    std::vector<double> powers = log_amplitudes(values);
    for (std::size_t path = 0; path < powers.size(); ++path) {
        powers[path] = std::exp(2 * powers[path]) * mean_power(values.of(path));
    }
    return powers;
}

//! The correlation of two links' gains on one path, given that of their reflections and
//! the phasor between their lines of sight.
std::complex<double> correlation(const parameters& path,
                                 std::complex<double> scattered,
                                 std::complex<double> sight)
{
    const double kappa = path.kappa.of(0);
    if (std::isinf(kappa)) {
        return path.phase == "none" ? 1 : sight;
    }
    if (path.phase != "none") {
        return (kappa * sight + scattered) / (1 + kappa);
    }
    // Real gains share their mean. The rest is taken to correlate as their levels do.
    const double steady = engine::steady_share(engine::law_of(path), path.alpha);
    const double levels =
        (std::norm(scattered) + 2 * kappa * std::real(scattered * std::conj(sight))) /
        (1 + 2 * kappa);
    return steady + (1 - steady) * levels;
}

} // namespace

double mean_gain_db(const mimo_parameters& values)
{
    const std::vector<double> powers = path_powers(values);
    return 10 * std::log10(std::accumulate(powers.begin(), powers.end(), 0.0));
}

matrix link_covariance(const mimo_parameters& values)
{
    const square_matrix scattered = link_matrix(values);
    const auto n_tx = static_cast<std::size_t>(values.n_tx);
    const auto place = [&](std::size_t link) {
        return link % n_tx * values.n_rx + link / n_tx;
    };
    const auto sight = [&](std::size_t link) {
        return values.los_matrix.empty() ? 1
                                         : values.los_matrix[link / n_tx][link % n_tx];
    };
    const std::vector<double> powers = path_powers(values);
    matrix sums(scattered.size, std::vector<std::complex<double>>(scattered.size));
    for (std::size_t path = 0; path < powers.size(); ++path) {
        const parameters one = values.of(path);
        for (std::size_t a = 0; a < sums.size(); ++a) {
            for (std::size_t b = 0; b < sums.size(); ++b) {
                sums[a][b] += powers[path] * correlation(one,
                                                         scattered.at(place(a), place(b)),
                                                         sight(a) * std::conj(sight(b)));
            }
        }
    }
    return sums;
}

} // namespace gr::alphamu
