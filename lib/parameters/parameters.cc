// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/alphamu/parameters.h>

#include "parameters/checks.h"

#include <random>

namespace gr::alphamu {

void validate(const parameters& values)
{
    checks::check_fields(values, { values.samp_rate, 1 });
    checks::check_method(values);
}

parameters updated(parameters values, const changes& wanted)
{
    assign_given(values, wanted);
    validate(values);
    return values;
}

std::uint64_t resolve_seed(std::optional<std::uint64_t> seed)
{
    if (seed) {
        return *seed;
    }
    std::random_device device;
    const std::uint64_t high = device();
    return high << 32 | device();
}

} // namespace gr::alphamu
