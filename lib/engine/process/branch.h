// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "engine/levels/rank_map.h"

#include <variant>

namespace gr::alphamu::engine {

//! One reference process with its map: a Gamma(mu) process in its own right.
class branch
{
public:
    using any_map = std::variant<level_table, rank_map>;

    branch(reference_process& source, unsigned n, any_map map)
        : d_source(source), d_n(n), d_map(std::move(map))
    {
    }

    //! Writes log z.
    void evaluate(const times& when, outputs out)
    {
        d_source.evaluate(d_n, when, out);
        std::visit([&](auto& map) { map.apply(when, out.value); }, d_map);
    }

    void ease_in(instant now)
    {
        if (auto* ranks = std::get_if<rank_map>(&d_map)) {
            ranks->ease_in(now);
        }
    }

    bool lacks_count(std::uint64_t point) const
    {
        const auto* ranks = std::get_if<rank_map>(&d_map);
        return ranks != nullptr && ranks->lacks_count(point);
    }

    void count(std::uint64_t point)
    {
        if (auto* ranks = std::get_if<rank_map>(&d_map)) {
            ranks->count(point);
        }
    }

    void prepare(std::uint64_t point)
    {
        if (auto* ranks = std::get_if<rank_map>(&d_map)) {
            ranks->prepare(point);
        }
    }

private:
    reference_process& d_source;
    unsigned d_n;
    any_map d_map;
};

} // namespace gr::alphamu::engine
