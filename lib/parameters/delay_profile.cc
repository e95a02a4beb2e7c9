// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/alphamu/delay_profile.h>

#include "parameters/catalogue.h"
#include "parameters/checks.h"

#include <algorithm>
#include <cmath>

namespace gr::alphamu {
namespace {

// Constant, so that no thread can find it destroyed while the program exits.
const profile_row catalogue[] = {
#include "generated/profile_table.inc"
};

//! Not std::toupper, whose answer depends on the locale.
char upper_case(char c)
{
    return c >= 'a' && c <= 'z' ? static_cast<char>(c - 'a' + 'A') : c;
}

} // namespace

const profile_row& find_profile(const std::string& name)
{
    std::string choices;
    for (const profile_row& known : catalogue) {
        if (std::equal(name.begin(),
                       name.end(),
                       known.name.begin(),
                       known.name.end(),
                       [](char a, char b) { return upper_case(a) == upper_case(b); })) {
            return known;
        }
        choices += std::string(known.name) + ", ";
    }
    throw std::invalid_argument("profile must be one of " + choices + "got '" +
                                name.substr(0, 60) + "'");
}

std::vector<std::string> profile_names()
{
    std::vector<std::string> names;
    for (const profile_row& known : catalogue) {
        names.emplace_back(known.name);
    }
    return names;
}

delay_profile
named_profile(const std::string& name, bool normalize, std::optional<double> delay_spread)
{
    const profile_row& known = find_profile(name);
    delay_profile profile{
        known.delays, known.scattered_db, normalize, std::string(known.name), delay_spread
    };
    if (known.unit == "spread" && !delay_spread) {
        throw std::invalid_argument("profile " + profile.name +
                                    " needs a delay_spread in seconds, such as 300e-9");
    }
    if (known.unit != "spread" && delay_spread) {
        throw std::invalid_argument("profile " + profile.name +
                                    " has fixed delays, and takes no delay_spread");
    }
    checks::check(table::delay_spread, delay_spread, {});
    for (double& delay : profile.delays) {
        delay = delay_spread ? delay * *delay_spread
                             : delay / (known.unit == "ms" ? 1e3 : 1e9);
    }
    if (known.los_db) {
        profile.first_kappa = std::pow(10.0, (*known.los_db - profile.powers_db[0]) / 10);
        profile.powers_db[0] += 10 * std::log10(1 + profile.first_kappa);
    }
    profile.first_los_doppler = known.los_doppler;
    profile.doppler_spread = known.doppler;
    return profile;
}

double profile_doppler(const delay_profile& profile)
{
    if (!profile.doppler_spread) {
        throw std::invalid_argument(
            "doppler must be a number; it may be left to the "
            "profile only with the HF profiles, which have their own");
    }
    return *profile.doppler_spread;
}

} // namespace gr::alphamu
