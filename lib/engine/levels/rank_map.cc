// SPDX-License-Identifier: GPL-3.0-or-later
#include "engine/levels/rank_map.h"

#include "support/remembered.h"

#include <tuple>

namespace gr::alphamu::engine {

rank_map::rank_map(reference_process& source,
                   unsigned n,
                   gamma_law law,
                   std::uint64_t half,
                   block_draws& draws)
    : d_source(source),
      d_n(n),
      d_half(half),
      d_draws(draws),
      d_nodes(remembered(std::tuple{ n, law, half },
                         [&] { return rank_nodes(n, law, 2 * half); })),
      d_tables{ { { none, d_nodes->inverse().blank() },
                  { none, d_nodes->inverse().blank() } } }
{
    for (auto& each : d_maps) {
        each.value.reserve(level_table::cells + 1);
    }
}

void rank_map::apply(times when, float* x)
{
    while (when.size != 0) {
        const std::uint64_t half_block = half_block_of(when.front().whole);
        const times run = when.take_before({ (half_block + 1) * d_half, 0 });
        // The kernel writes whole vectors, which must not spoil the next run's input.
        std::array<float, slack> next;
        if (when.size != 0) {
            std::copy_n(x + run.size, slack, next.begin());
        }
        table(half_block)
            .apply(run, x, { half_block * d_half, 0 }, 1 / static_cast<double>(d_half));
        x += run.size;
        if (when.size != 0) {
            std::copy(next.begin(), next.end(), x);
        }
    }
}

const rank_map::node_counts& rank_map::counts(std::uint64_t half_block)
{
    auto& slot = d_counts[half_block % d_counts.size()];
    if (slot.index != half_block) {
        slot = { half_block, {} };
        d_source.count_below(
            d_n, half_block * d_half, d_half, d_nodes->levels(), slot.value.data());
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
    slot.value.resize(level_table::cells + 1);

    if (block < d_first_block) {
        for (std::size_t entry = 0; entry <= level_table::cells; ++entry) {
            slot.value[entry] = d_nodes->inverse().value(entry);
        }
        return slot.value;
    }
    const node_counts& early = counts(block - 1);
    const node_counts& late = counts(block);
    const sorted_draws& draws = d_draws.of(block);
    std::array<double, rank_nodes::max_nodes> odds{};
    for (std::size_t node = 0; node < d_nodes->levels().size(); ++node) {
        odds[node] = draws.log_odds(early[node] + late[node] + 0.5);
    }
    d_nodes->map_through(odds, slot.value);
    return slot.value;
}

const level_table& rank_map::table(std::uint64_t half_block)
{
    if (half_block + 1 < d_first_block) {
        return d_nodes->inverse();
    }
    auto& slot = d_tables[half_block % d_tables.size()];
    if (slot.index != half_block) {
        slot.index = half_block;
        const std::vector<float>& from = block_map(half_block);
        slot.value.set(from, block_map(half_block + 1));
    }
    return slot.value;
}

} // namespace gr::alphamu::engine
