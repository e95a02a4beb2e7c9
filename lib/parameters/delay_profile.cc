// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/alphamu/delay_profile.h>

#include <algorithm>
#include <stdexcept>

namespace gr::alphamu {
namespace {

struct entry {
    std::string name;
    std::vector<double> delays_ns;
    std::vector<double> powers_db;
};

const std::vector<entry>& catalogue()
{
    // clang-format off
    static const std::vector<entry> entries = {
        { "EPA",
          { 0, 30, 70, 90, 110, 190, 410 },
          { 0, -1, -2, -3, -8, -17.2, -20.8 } },
        { "EVA",
          { 0, 30, 150, 310, 370, 710, 1090, 1730, 2510 },
          { 0, -1.5, -1.4, -3.6, -0.6, -9.1, -7, -12, -16.9 } },
        { "ETU",
          { 0, 50, 120, 200, 230, 500, 1600, 2300, 5000 },
          { -1, -1, -1, 0, 0, 0, -3, -5, -7 } },
        { "TDLA30",
          { 0, 10, 15, 20, 25, 50, 65, 75, 105, 135, 150, 290 },
          { -15.5, 0, -5.1, -5.1, -9.6, -8.2, -13.1, -11.5, -11, -16.2, -16.6, -26.2 } },
        { "TDLB100",
          { 0, 10, 20, 30, 35, 45, 55, 120, 170, 245, 330, 480 },
          { 0, -2.2, -0.6, -0.6, -0.3, -1.2, -5.9, -2.2, -0.8, -6.3, -7.5, -7.1 } },
        { "TDLC300",
          { 0, 65, 70, 190, 195, 200, 240, 325, 520, 1045, 1510, 2595 },
          { -6.9, 0, -7.7, -2.5, -2.4, -9.9, -8, -6.6, -7.1, -13, -14.2, -16 } },
    };
    // clang-format on
    return entries;
}

//! Not std::toupper, whose answer depends on the locale.
char upper_case(char c)
{
    return c >= 'a' && c <= 'z' ? static_cast<char>(c - 'a' + 'A') : c;
}

} // namespace

std::vector<std::string> profile_names()
{
    std::vector<std::string> names;
    for (const auto& known : catalogue()) {
        names.push_back(known.name);
    }
    return names;
}

delay_profile named_profile(const std::string& name, bool normalize)
{
    std::string wanted = name;
    std::transform(name.begin(), name.end(), wanted.begin(), upper_case);

    std::string choices;
    for (const auto& known : catalogue()) {
        if (known.name == wanted) {
            delay_profile profile{
                known.delays_ns, known.powers_db, normalize, known.name
            };
            for (double& delay : profile.delays) {
                delay /= 1e9;
            }
            return profile;
        }
        choices += known.name + ", ";
    }
    throw std::invalid_argument("profile must be one of " + choices + "got '" + name +
                                "'");
}

} // namespace gr::alphamu
