// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <array>
#include <limits>
#include <string_view>

namespace gr::alphamu::table {

constexpr double unbounded = std::numeric_limits<double>::infinity();

//! Unused places are empty.
using names = std::array<std::string_view, 6>;

//! What C++ needs of one entry of parameters.json. CONTRIBUTING.md explains the members.
struct row {
    const char* name;
    double low;
    double high;
    bool has_default;
    std::string_view times;
    bool infinite;
    names choices;
    bool live;
    bool per_path;
    bool from_profile;
    names needs;
};

inline bool holds(const names& list, std::string_view name)
{
    for (const std::string_view each : list) {
        if (!each.empty() && each == name) {
            return true;
        }
    }
    return false;
}

} // namespace gr::alphamu::table
