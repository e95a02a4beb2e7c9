// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "engine/gaussians/reference_process.h"
#include "engine/levels/rank_nodes.h"
#include "engine/levels/sorted_draws.h"

#include <array>
#include <memory>
#include <optional>
#include <vector>

namespace gr::alphamu::engine {

//! The draws of each block. Both branches of a mixture take the same ones, so that their
//! outputs stay close and meet.
class block_draws
{
public:
    //! `half` is half a block, in grid points.
    block_draws(std::uint64_t half, random_key key) : d_key(key), d_draws(2 * half) {}

    const sorted_draws& of(std::uint64_t block)
    {
        if (d_block != block) {
            d_block = block;
            d_draws.draw(d_key[block]);
        }
        return d_draws;
    }

private:
    random_key d_key;
    std::optional<std::uint64_t> d_block;
    sorted_draws d_draws;
};

/*!
 * Rank matching over sliding blocks, for one reference process.
 *
 * Within a block, a level of the reference process that has rank k among the block's grid
 * points maps to the k-th smallest of as many Gamma(mu) draws. That is done at a few
 * fixed levels, whose ranks come from counting, so nothing is sorted.
 *
 * Block b is made of half-blocks b - 1 and b. Through half-block h the map blends from
 * that of block h to that of block h + 1, which leaves no seam.
 */
class ALPHAMU_API rank_map
{
public:
    //! `n` is the reference process's number of Gaussians; `half` is half a block, in
    //! grid points.
    rank_map(reference_process& source,
             unsigned n,
             gamma_law law,
             std::uint64_t half,
             block_draws& draws);

    //! Replaces the reference process's values at those times by log z.
    void apply(times when, float* x);

    //! Uses eq. (24) until a whole block can be counted without holding up the stream.
    void ease_in(instant now) { d_first_block = now.whole / d_half + 3; }

    //! Whether the half-block that holds this grid point is needed and not yet counted.
    bool lacks_count(std::uint64_t point) const
    {
        const std::uint64_t half_block = point / d_half;
        return half_block + 1 >= d_first_block &&
               d_counts[half_block % d_counts.size()].index != half_block;
    }

    //! Counts the half-block that holds this grid point ahead of its use.
    void count(std::uint64_t point) { counts(point / d_half); }

    //! Makes the map for this grid point ahead of its use.
    void prepare(std::uint64_t point) { table(half_block_of(point)); }

private:
    static constexpr std::uint64_t none = 0;

    template <class Value>
    struct cached {
        std::uint64_t index;
        Value value;
    };
    using node_counts = std::array<std::uint32_t, rank_nodes::max_nodes>;

    //! It seldom changes, and a division takes as long as a vector of samples.
    std::uint64_t half_block_of(std::uint64_t point)
    {
        if (point - d_recent * d_half >= d_half) {
            d_recent = point / d_half;
        }
        return d_recent;
    }

    const node_counts& counts(std::uint64_t half_block);
    const std::vector<float>& block_map(std::uint64_t block);
    const level_table& table(std::uint64_t half_block);

    reference_process& d_source;
    unsigned d_n;
    std::uint64_t d_half;
    block_draws& d_draws;
    std::uint64_t d_first_block = 0;
    std::uint64_t d_recent = 0;

    std::shared_ptr<const rank_nodes> d_nodes;

    // Readers step back and forth across a boundary, so neighbours are kept.
    std::array<cached<node_counts>, 4> d_counts{};
    std::array<cached<std::vector<float>>, 2> d_maps{};
    std::array<cached<level_table>, 2> d_tables;
};

} // namespace gr::alphamu::engine
