// SPDX-License-Identifier: GPL-3.0-or-later
#include "parameters/checks.h"

#include <array>
#include <charconv>
#include <cmath>

namespace gr::alphamu::checks {
namespace {

[[noreturn]] void
refuse(const table::row& row, const std::string& needed, const std::string& got)
{
    throw std::invalid_argument(row.name + (" must be " + needed) + ", got " + got);
}

} // namespace

std::string text(double value)
{
    std::array<char, 32> digits{};
    char* end = std::to_chars(digits.data(), digits.data() + digits.size(), value).ptr;
    return { digits.data(), end };
}

std::string listed(const table::names& names)
{
    std::string list;
    for (const std::string_view each : names) {
        list += (list.empty() || each.empty() ? "" : ", ") + std::string(each);
    }
    return list;
}

void check(const table::row& row, double value, context with)
{
    const double scale = row.times.empty() ? 1 : with.samp_rate;
    if ((value >= row.low * scale && value <= row.high * scale) ||
        (row.infinite && value == table::unbounded)) {
        return;
    }
    refuse(row,
           "from " + text(row.low * scale) + " to " + text(row.high * scale) +
               (row.times.empty() ? "" : " (half the samp_rate of " + text(scale) + ")") +
               (row.infinite ? ", or inf" : ""),
           text(value));
}

void check(const table::row& row, std::int64_t value, context /*with*/)
{
    if (static_cast<double>(value) < row.low || static_cast<double>(value) > row.high) {
        refuse(row,
               "a whole number from " + text(row.low) + " to " + text(row.high),
               std::to_string(value));
    }
}

void check(const table::row& row, const std::string& value, context /*with*/)
{
    if (!table::holds(row.choices, value) && !(row.from_profile && value.empty())) {
        refuse(row, "one of " + listed(row.choices), "'" + value + "'");
    }
}

void check(const table::row& row, const std::vector<double>& values, context with)
{
    for (const double value : values) {
        check(row, value, with);
    }
}

void check(const table::row& row, const per_path& values, context with)
{
    const bool by_default = values.empty() && row.has_default;
    if (!by_default && values.size() != 1 && values.size() != with.paths) {
        refuse(row,
               "one value or one per path (" + std::to_string(with.paths) + ")",
               std::to_string(values.size()) + " values");
    }
    check(row, static_cast<const std::vector<double>&>(values), with);
}

void check_method(const parameters& values, bool correlated)
{
    const double mu = values.mu;
    const double kappa = values.kappa.of(0);
    // The exact method's clock would warp a tone, and run differently on each link.
    const bool clocked =
        values.method == "exact" && 2 * mu != std::floor(2 * mu) && std::isfinite(kappa);
    std::string needed;
    if (values.method == "classical" && 2 * mu != std::floor(2 * mu)) {
        needed = "a multiple of 0.5";
    } else if (values.method == "exact" && mu < limits::exact_min_mu && mu != 0.5) {
        needed = "0.5, or from " + text(limits::exact_min_mu) + " to " +
                 text(table::mu.high) + ",";
    } else if (clocked && kappa > 0 && values.los_doppler.of(0) != 0) {
        needed = "a multiple of 0.5 for a los_doppler other than 0";
    } else if (clocked && correlated) {
        needed = "a multiple of 0.5 for correlated antennas";
    } else {
        return;
    }
    refuse(table::mu,
           needed + " with method '" + values.method + "'",
           text(mu) + "; method 'rank' takes any mu");
}

} // namespace gr::alphamu::checks
