// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/alphamu/api.h>

#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>

namespace gr::alphamu {

//! One row of profiles.json. A line of sight is the first path's.
struct profile_row {
    std::string_view name;
    std::string_view source;
    std::string_view unit;
    std::initializer_list<double> delays;
    std::initializer_list<double> scattered_db;
    std::optional<double> los_db;
    double los_doppler;
    std::optional<double> doppler;
};

//! Takes the name in any letter case.
ALPHAMU_API const profile_row& find_profile(const std::string& name);

} // namespace gr::alphamu
