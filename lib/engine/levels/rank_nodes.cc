// SPDX-License-Identifier: GPL-3.0-or-later
#include "engine/levels/rank_nodes.h"

#include <limits>

namespace gr::alphamu::engine {
namespace {

constexpr double node_spacing = 0.6; // in log odds
constexpr double outermost_rank = 128;

} // namespace

rank_nodes::rank_nodes(unsigned n, gamma_law law, std::uint64_t size)
    : d_from(law.of_gaussians(n)), d_target(law), d_inverse(inverse_map(d_from, d_target))
{
    const double widest_odds =
        std::max(static_cast<double>(size) / outermost_rank - 1, 2.0);
    const int side = static_cast<int>(std::log(widest_odds) / node_spacing);
    for (int node = -side; node <= side; ++node) {
        d_levels.push_back(
            static_cast<float>(std::exp(d_from.log_quantile(node * node_spacing))));
        d_plain.push_back(d_target.log_quantile(node * node_spacing));
    }

    // Catmull-Rom weights, over the nodes with the ends repeated. The
    // last node's difference carries on as a shift of z, and the first's as a factor:
    // both scale the tail's probability by a constant.
    d_stencils.reserve(level_table::cells + 1);
    for (std::size_t entry = 0; entry <= level_table::cells; ++entry) {
        const double odds = d_from.log_odds(d_inverse.log_x(entry));
        const double place =
            std::clamp(odds / node_spacing + side + 1, 0.0, 2.0 * side + 2);
        const auto t = static_cast<float>(place - std::floor(place));
        const float s = 1 - t;
        const double above = d_inverse.value(entry) - d_plain.back();
        const float scale = // tends to 1 / z
            above > 0 ? static_cast<float>(1 / (2 * std::cosh(above) - 1)) : 1;
        d_stencils.push_back({ static_cast<std::size_t>(place),
                               { scale * -0.5F * t * s * s,
                                 scale * (1 + t * t * (1.5F * t - 2.5F)),
                                 scale * (1 + s * s * (1.5F * s - 2.5F)),
                                 scale * -0.5F * s * t * t } });
    }
}

void rank_nodes::map_through(const std::array<double, max_nodes>& odds,
                             std::vector<float>& out) const
{
    std::array<float, max_nodes + 5> differences{};
    const std::size_t size = d_levels.size();
    for (std::size_t node = 0; node < size; ++node) {
        differences[node + 2] =
            static_cast<float>(d_target.log_quantile(odds[node]) - d_plain[node]);
    }
    std::fill_n(differences.begin(), 2, differences[2]);
    std::fill_n(&differences[size + 2], 3, differences[size + 1]);

    float level = std::numeric_limits<float>::lowest();
    for (std::size_t entry = 0; entry <= level_table::cells; ++entry) {
        const auto& [first, w] = d_stencils[entry];
        const float* d = &differences[first];
        const float difference =
            (w[0] * d[0] + w[1] * d[1]) + (w[2] * d[2] + w[3] * d[3]);
        // Only a very short block is noisy enough for the cubic to turn back.
        level = std::max(level, d_inverse.value(entry) + difference);
        out[entry] = level;
    }
}

} // namespace gr::alphamu::engine
