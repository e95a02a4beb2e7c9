// SPDX-License-Identifier: GPL-3.0-or-later
#include "engine/rank_map.h"

#include <limits>
#include <utility>

namespace gr::alphamu::engine {
namespace {

constexpr double node_spacing = 0.6; // in log odds
constexpr double outermost_rank = 128;

} // namespace

rank_map::rank_map(
    reference& source, unsigned n, gamma_curve target, std::uint64_t half, random_key key)
    : rank_map(source, n, gamma_curve(n / 2.0), std::move(target), half, key)
{
}

rank_map::rank_map(reference& source,
                   unsigned n,
                   const gamma_curve& curve,
                   gamma_curve target,
                   std::uint64_t half,
                   random_key key)
    : d_source(source),
      d_n(n),
      d_target(std::move(target)),
      d_half(half),
      d_key(key),
      d_inverse(inverse_map(curve, d_target)),
      d_draws(2 * half),
      d_maps{ { { none, std::vector<float>(level_table::cells + 1) },
                { none, std::vector<float>(level_table::cells + 1) } } },
      d_tables{ { { none, d_inverse }, { none, d_inverse } } }
{
    const double widest_odds =
        std::max(2 * static_cast<double>(half) / outermost_rank - 1, 2.0);
    const int side = static_cast<int>(std::log(widest_odds) / node_spacing);
    for (int node = -side; node <= side; ++node) {
        d_nodes.push_back(
            static_cast<float>(std::exp(curve.log_quantile(node * node_spacing))));
        d_node_levels.push_back(d_target.log_quantile(node * node_spacing));
    }

    // Catmull-Rom weights, over the nodes with the ends repeated. The
    // last node's difference carries on as a shift of z, and the first's as a factor:
    // both scale the tail's probability by a constant.
    for (std::size_t entry = 0; entry <= level_table::cells; ++entry) {
        const double odds = curve.log_odds(d_inverse.log_x(entry));
        const double place =
            std::clamp(odds / node_spacing + side + 1, 0.0, 2.0 * side + 2);
        const auto t = static_cast<float>(place - std::floor(place));
        const float s = 1 - t;
        const double above = std::max(0.0, d_inverse.value(entry) - d_node_levels.back());
        const auto scale =
            static_cast<float>(1 / (2 * std::cosh(above) - 1)); // tends to 1 / z
        d_stencils.push_back({ static_cast<std::size_t>(place),
                               { scale * -0.5F * t * s * s,
                                 scale * (1 + t * t * (1.5F * t - 2.5F)),
                                 scale * (1 + s * s * (1.5F * s - 2.5F)),
                                 scale * -0.5F * s * t * t } });
    }
}

void rank_map::apply(times when, float* x)
{
    while (when.size != 0) {
        const std::uint64_t half_block = when.front().whole / d_half;
        const times run = when.take_before({ (half_block + 1) * d_half, 0 });
        // The kernel writes whole vectors, which must not spoil the next run's input.
        std::array<float, slack> next{};
        std::copy_n(x + run.size, slack, next.begin());
        table(half_block)
            .apply(run, x, { half_block * d_half, 0 }, 1 / static_cast<double>(d_half));
        x += run.size;
        std::copy(next.begin(), next.end(), x);
    }
}

const rank_map::node_counts& rank_map::counts(std::uint64_t half_block)
{
    auto& slot = d_counts[half_block % d_counts.size()];
    if (slot.index != half_block) {
        slot = { half_block, {} };
        d_source.count_below(
            d_n, half_block * d_half, d_half, d_nodes, slot.value.data());
    }
    return slot.value;
}

const std::vector<float>& rank_map::block_map(std::uint64_t block)
{
    auto& slot = d_maps[block % d_maps.size()];
    if (slot.index == block) {
        return slot.value;
    }
    slot.index = block;

    std::array<float, max_nodes + 6> differences{};
    if (block >= d_first_block) {
        const node_counts& early = counts(block - 1);
        const node_counts& late = counts(block);
        d_draws.draw(d_key[block]);
        const std::size_t size = d_nodes.size();
        for (std::size_t node = 0; node < size; ++node) {
            const double rank = early[node] + late[node] + 0.5;
            const double level = d_target.log_quantile(d_draws.log_odds(rank));
            differences[node + 2] = static_cast<float>(level - d_node_levels[node]);
        }
        std::fill_n(differences.begin(), 2, differences[2]);
        std::fill_n(&differences[size + 2], 3, differences[size + 1]);
    }

    float level = std::numeric_limits<float>::lowest();
    for (std::size_t entry = 0; entry <= level_table::cells; ++entry) {
        const auto& [first, w] = d_stencils[entry];
        const float* d = &differences[first];
        const float difference =
            (w[0] * d[0] + w[1] * d[1]) + (w[2] * d[2] + w[3] * d[3]);
        // Only a very short block is noisy enough for the cubic to turn back.
        level = std::max(level, d_inverse.value(entry) + difference);
        slot.value[entry] = level;
    }
    return slot.value;
}

const level_table& rank_map::table(std::uint64_t half_block)
{
    auto& slot = d_tables[half_block % d_tables.size()];
    if (slot.index != half_block) {
        slot.index = half_block;
        const std::vector<float>& from = block_map(half_block);
        const std::vector<float>& to = block_map(half_block + 1);
        for (std::size_t entry = 0; entry <= level_table::cells; ++entry) {
            slot.value.set(entry, from[entry], to[entry]);
        }
    }
    return slot.value;
}

} // namespace gr::alphamu::engine
