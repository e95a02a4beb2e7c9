// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <cstddef>
#include <initializer_list>
#include <utility>
#include <vector>

namespace gr::alphamu {

//! One value for all the paths, or one for each: `2.4` or `{ 2.4, 2.0, 2.0 }`.
struct per_path : std::vector<double> {
    //! No value, which asks for the default where there is one.
    per_path() = default;
    per_path(double all) : vector{ all } {}
    per_path(std::initializer_list<double> each) : vector(each) {}
    per_path(std::vector<double> each) : vector(std::move(each)) {}

    double of(std::size_t path) const { return empty() ? 0 : at(size() == 1 ? 0 : path); }
};

} // namespace gr::alphamu
