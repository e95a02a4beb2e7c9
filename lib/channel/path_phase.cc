// SPDX-License-Identifier: GPL-3.0-or-later
#include "channel/path_phase.h"

#include "engine/gaussians/spectrum.h"
#include "parameters/checks.h"
#include "parameters/link_matrix.h"
#include "support/remembered.h"

#include <algorithm>

namespace gr::alphamu {

std::complex<double> sight_of(const mimo_parameters& values, std::size_t link)
{
    const auto n_rx = static_cast<std::size_t>(values.n_rx);
    return values.los_matrix.empty()
               ? 1
               : std::polar(1.0, std::arg(values.los_matrix[link % n_rx][link / n_rx]));
}

std::shared_ptr<const engine::phase_plan> plan_of(const mimo_parameters& values,
                                                  std::size_t path,
                                                  engine::random_key key,
                                                  const engine::link_correlation& links)
{
    const parameters own = values.of(path);
    const double kappa = own.kappa.of(0);
    if (own.phase != "uniform" || std::isinf(kappa) ||
        (kappa == 0 && links.independent())) {
        return nullptr;
    }
    std::vector<std::complex<double>> sights(values.n_tx * values.n_rx, 1);
    for (std::size_t link = 0; link < sights.size() && kappa > 0; ++link) {
        sights[link] = sight_of(values, link);
    }
    const engine::level_recipe levels(own, key);
    const square_matrix scatter = links.against(sights);
    const double motion =
        kappa == 0 ? 0 : own.los_doppler.of(0) / engine::rms_spread(own.spectrum);
    const engine::phase_goal goal{
        own.alpha, levels, motion, scatter, links.of_levels(levels, scatter)
    };
    return remembered(std::optional(goal), [&] { return engine::plan_phase(goal); });
}

std::vector<std::string> phase_cautions(const mimo_parameters& values)
{
    constexpr double promised_share = 0.03;
    constexpr double promised_correlation = 0.04;
    const auto percent = [](double share) {
        return std::to_string(std::lround(100 * share)) + "%";
    };
    const engine::link_correlation links(link_matrix(values));
    std::string share_caution;
    double correlation_miss = 0;
    bool often_singular = false;
    for (std::size_t path = 0; path < values.paths(); ++path) {
        const auto plan = plan_of(values, path, { values.seed.value_or(0), 0 }, links);
        if (!plan) {
            continue;
        }
        often_singular = often_singular || plan->often_singular;
        const double kappa = values.of(path).kappa.of(0);
        const double lacking = kappa / (1 + kappa) - plan->share;
        if (lacking > promised_share && share_caution.empty()) {
            share_caution =
                "the line of sight gets " + percent(plan->share) +
                " of the power, not the " + percent(kappa / (1 + kappa)) +
                " that kappa asks for, because at this alpha and mu the envelope "
                "alone varies too much. A larger alpha or mu avoids that";
        }
        if (plan->correlation_miss > lacking + 0.01) { // or it says nothing new
            correlation_miss = std::max(correlation_miss, plan->correlation_miss);
        }
    }
    std::vector<std::string> found;
    if (!share_caution.empty()) {
        found.push_back(share_caution);
    }
    if (correlation_miss > promised_correlation) {
        found.push_back("the correlation of the links' gains will miss what was asked "
                        "for by up to about " +
                        checks::text(std::round(correlation_miss * 100) / 100) +
                        ". Away from alpha = 2 and mu = 1, the phase cannot always "
                        "follow a nearly singular "
                        "matrix, or one that is complex or negative when taken against a "
                        "line of sight");
    } else if (often_singular && values.n_tx > 1 && values.n_rx > 1) {
        found.emplace_back(
            "the matrix of these correlated links is nearly singular somewhat too often, "
            "because their phases cannot part far enough and keep this correlation. A "
            "receiver of several streams can make about 1.5 times the errors that it "
            "makes at mu = 1.12, so do not compare its results across that mu");
    }
    return found;
}

} // namespace gr::alphamu
