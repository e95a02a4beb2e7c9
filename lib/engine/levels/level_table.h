// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "engine/levels/gamma_curve.h"
#include "engine/times.h"

#include <vector>

namespace gr::alphamu::engine {

//! A function of the reference process x, tabulated at even steps of log x, that can
//! blend into a second function as time goes on.
class level_table
{
public:
    static constexpr int cells = 1024;

    //! Covers the reference process down to and up to a probability of 1e-12. Below x =
    //! exp(-18) every map is a power law, which the table's straight continuation
    //! follows.
    //! It tabulates function(log x).
    template <class Function>
    level_table(const gamma_curve& from, Function function)
        : d_first(static_cast<float>(std::max(from.log_quantile(-28), -18.0))),
          d_per_unit(static_cast<float>(cells / (from.log_quantile(28) - d_first))),
          d_nodes(size)
    {
        for (std::size_t node = 0; node <= cells; ++node) {
            d_nodes[2 * node] = static_cast<float>(function(log_x(node)));
        }
    }

    //! A table over the same x, for set() to fill. Its memory is untouched until then.
    level_table blank() const
    {
        level_table other(d_first, d_per_unit);
        other.d_nodes.reserve(size);
        return other;
    }

    double log_x(std::size_t node) const
    {
        return d_first + static_cast<double>(node) / d_per_unit;
    }

    float value(std::size_t node) const { return d_nodes[2 * node]; }

    void set(const std::vector<float>& from, const std::vector<float>& to)
    {
        d_nodes.resize(size);
        for (std::size_t node = 0; node <= cells; ++node) {
            d_nodes[2 * node] = from[node];
            d_nodes[2 * node + 1] = to[node] - from[node];
        }
    }

    //! Replaces each x by the function's value. The blend starts at `begin` and moves by
    //! `slope` per grid point.
    void apply(const times& when, float* x, instant begin = {}, double slope = 0) const
    {
        kernels().map_levels({ d_nodes.data(), cells, d_first, d_per_unit },
                             static_cast<float>(when.start.since(begin) * slope),
                             static_cast<float>(slope),
                             when.offsets,
                             when.size,
                             x);
    }

private:
    static constexpr std::size_t size = 2 * (std::size_t{ cells } + 1);

    level_table(float first, float per_unit) : d_first(first), d_per_unit(per_unit) {}

    float d_first;
    float d_per_unit;
    std::vector<float> d_nodes;
};

//! Eq. (24), from log x to log z: z has the same probability as x.
inline level_table inverse_map(const gamma_curve& from, const gamma_curve& target)
{
    return { from,
             [&](double log_x) { return target.log_quantile(from.log_odds(log_x)); } };
}

} // namespace gr::alphamu::engine
