// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "parameters/fields.h"

#include <gnuradio/alphamu/selective_parameters.h>

#include <stdexcept>
#include <string>

// The checks that the table implies, for each type of member.
namespace gr::alphamu::checks {

//! The shortest text that reads back as the value, in any locale.
std::string text(double value);

std::string listed(const table::names& names);

//! What a value is checked against, besides its row.
struct context {
    double samp_rate;
    std::size_t paths;
};

void check(const table::row& row, double value, context with);
void check(const table::row& row, std::int64_t value, context with);
void check(const table::row& row, const std::string& value, context with);
void check(const table::row& row, const std::vector<double>& values, context with);
void check(const table::row& row, const per_path& values, context with);

inline void check(const table::row& row, const std::optional<double>& value, context with)
{
    if (value) {
        check(row, *value, with);
    }
}

//! Any value of the other types is good, or has checks of its own.
template <class Value>
void check(const table::row& /*row*/, const Value& /*value*/, context /*with*/)
{
}

template <class Values>
void check_fields(const Values& values, context with)
{
    check(table::samp_rate, with.samp_rate, with); // other ranges depend on it
    for_each_field(values, [&](const table::row& row, const auto& value) {
        check(row, value, with);
    });
}

//! Refuses what the method cannot make.
void check_method(const parameters& values, bool correlated = false);

//! Checks all but the antennas. A profile of no paths passes as flat.
void check_paths(const selective_parameters& values, bool correlated);

//! Refuses a track that does not suit a channel with these paths and links.
void check_track(const selective_parameters& values, std::size_t n_rx, std::size_t n_tx);

//! Gives a channel of no paths those that its track implies. If it `may_be_flat`, it
//! stays so unless the track has paths or delays.
void take_paths_from_track(selective_parameters& values, bool may_be_flat);

//! Applies the changes, and gives every default that is left its value.
void assign_changes(selective_parameters& values, const selective_changes& wanted);

} // namespace gr::alphamu::checks
