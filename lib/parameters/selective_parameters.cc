// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/alphamu/selective_parameters.h>

#include "parameters/checked_values.h"

#include <locale>
#include <sstream>
#include <stdexcept>
#include <utility>

namespace gr::alphamu {
namespace {

using bounds = selective_parameters;

template <class... Parts>
[[noreturn]] void refuse(const Parts&... parts)
{
    std::ostringstream message;
    message.imbue(std::locale::classic());
    message.precision(12);
    (message << ... << parts);
    throw std::invalid_argument(message.str());
}

void check_one_or_each(const char* name, const per_path& list, std::size_t paths)
{
    if (list.size() != 1 && list.size() != paths) {
        refuse(name,
               " must be one value or one per path (",
               paths,
               "), got ",
               list.size(),
               " values");
    }
}

void check_lengths(const selective_parameters& values)
{
    const std::size_t paths = values.profile.delays.size();
    if (paths < 1 || paths > bounds::max_paths) {
        refuse("delays must list from 1 to ", bounds::max_paths, " paths, got ", paths);
    }
    if (values.profile.powers_db.size() != paths) {
        refuse("powers_db must have the length of delays (",
               paths,
               "), got ",
               values.profile.powers_db.size(),
               " values");
    }
    check_one_or_each("alpha", values.alpha, paths);
    check_one_or_each("mu", values.mu, paths);
}

void check_delay(double delay, double samp_rate)
{
    const double longest = static_cast<double>(bounds::max_delay_samples) / samp_rate;
    if (!(delay >= 0 && delay <= longest)) {
        refuse("delays are in seconds and must be from 0 to ",
               longest,
               " (",
               bounds::max_delay_samples,
               " samples at samp_rate ",
               samp_rate,
               "), got ",
               delay);
    }
}

void check_power(double power_db)
{
    if (!(power_db >= bounds::min_power_db && power_db <= bounds::max_power_db)) {
        refuse("powers_db must be from ",
               bounds::min_power_db,
               " to ",
               bounds::max_power_db,
               ", got ",
               power_db);
    }
}

} // namespace

void validate(const selective_parameters& values)
{
    check_lengths(values);
    for (std::size_t path = 0; path < values.profile.delays.size(); ++path) {
        validate(values.of(path));
        check_delay(values.profile.delays[path], values.samp_rate);
        check_power(values.profile.powers_db[path]);
    }
}

selective_parameters updated(selective_parameters values, const selective_changes& wanted)
{
    return changed_and_checked(std::move(values), wanted);
}

} // namespace gr::alphamu
