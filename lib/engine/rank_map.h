// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "engine/level_table.h"
#include "engine/reference.h"
#include "engine/sorted_draws.h"

#include <array>
#include <vector>

namespace gr::alphamu::engine {

/*!
 * Rank matching over sliding blocks, for one reference.
 *
 * Within a block, a level of the reference that has rank k among the block's grid points
 * maps to the k-th smallest of as many Gamma(mu) draws. That is done at a few fixed
 * levels, the nodes, whose ranks come from counting, so nothing is sorted. Between nodes
 * the difference from eq. (24) is interpolated. A block says little about its extremes,
 * so beyond about the 128th rank from either end the map keeps the shape of eq. (24).
 *
 * Block b is made of half-blocks b - 1 and b. Through half-block h the map blends from
 * that of block h to that of block h + 1, which leaves no seam.
 */
class ALPHAMU_API rank_map
{
public:
    //! `n` is the reference's number of Gaussians; `half` is half a block, in grid
    //! points.
    rank_map(reference& source,
             unsigned n,
             gamma_curve target,
             std::uint64_t half,
             random_key key);

    //! Replaces the reference's values at those times by log z.
    void apply(times when, float* x);

    //! Uses eq. (24) until a whole block can be counted without holding up the stream.
    void ease_in(instant now) { d_first_block = now.whole / d_half + 3; }

    //! The reference's levels at which ranks are matched.
    const std::vector<float>& nodes() const { return d_nodes; }

private:
    static constexpr std::size_t max_nodes = 32;
    static constexpr std::uint64_t none = 0;

    //! How one entry of the table depends on four neighbouring nodes.
    struct stencil {
        std::size_t first;
        std::array<float, 4> weights;
    };

    template <class Value>
    struct cached {
        std::uint64_t index;
        Value value;
    };
    using node_counts = std::array<std::uint32_t, max_nodes>;

    rank_map(reference& source,
             unsigned n,
             const gamma_curve& curve,
             gamma_curve target,
             std::uint64_t half,
             random_key key);

    const node_counts& counts(std::uint64_t half_block);
    const std::vector<float>& block_map(std::uint64_t block);
    const level_table& table(std::uint64_t half_block);

    reference& d_source;
    unsigned d_n;
    gamma_curve d_target;
    std::uint64_t d_half;
    random_key d_key;
    std::uint64_t d_first_block = 0;

    level_table d_inverse;
    std::vector<float> d_nodes;
    std::vector<double> d_node_levels; //!< log z of each node under eq. (24)
    std::vector<stencil> d_stencils;
    sorted_draws d_draws;

    // Readers step back and forth across a boundary, so neighbours are kept.
    std::array<cached<node_counts>, 4> d_counts{};
    std::array<cached<std::vector<float>>, 2> d_maps;
    std::array<cached<level_table>, 2> d_tables;
};

} // namespace gr::alphamu::engine
