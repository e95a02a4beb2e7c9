// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "engine/levels/level_table.h"

#include <array>
#include <vector>

namespace gr::alphamu::engine {

/*!
 * The levels of the reference process at which ranks are matched, and the map through
 * them.
 *
 * Between these nodes the map's difference from eq. (24) is interpolated. A block says
 * little about its extremes, so the nodes end about 128 ranks from either end, and beyond
 * them the map keeps the shape of eq. (24).
 */
class ALPHAMU_API rank_nodes
{
public:
    static constexpr std::size_t max_nodes = 32;

    //! For a reference process of n Gaussians and blocks of `size` grid points.
    rank_nodes(unsigned n, gamma_law law, std::uint64_t size);

    //! The nodes, as values of x.
    const std::vector<float>& levels() const { return d_levels; }

    const level_table& inverse() const { return d_inverse; }

    //! Writes log z at each entry of a level_table, for the map that takes each node to
    //! the Gamma(mu) quantile with the given log odds.
    void map_through(const std::array<double, max_nodes>& odds,
                     std::vector<float>& out) const;

private:
    //! How one entry of the table depends on four neighbouring nodes.
    struct stencil {
        std::size_t first;
        std::array<float, 4> weights;
    };

    gamma_curve d_from;
    gamma_curve d_target;
    level_table d_inverse;
    std::vector<float> d_levels;
    std::vector<double> d_plain; //!< log z of each node under eq. (24)
    std::vector<stencil> d_stencils;
};

} // namespace gr::alphamu::engine
