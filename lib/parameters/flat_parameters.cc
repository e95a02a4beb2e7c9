// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/alphamu/mimo_parameters.h>

#include "parameters/checks.h"
#include "parameters/one_link.h"

#include <random>

namespace gr::alphamu {

void validate(const parameters& values) { validate(as_mimo(values)); }

parameters resolved(const parameters& values) { return resolved(as_mimo(values)).of(0); }

parameters updated(parameters values, const changes& wanted)
{
    assign_given(values, wanted);
    validate(values);
    return values;
}

double max_doppler(double speed, double carrier)
{
    constexpr double light = 299792458;
    if (!(speed >= 0 && speed < light)) {
        throw std::invalid_argument(
            "speed must be in m/s, from 0 to below that of light, got " +
            checks::text(speed));
    }
    if (!(carrier > 0 && carrier < table::unbounded)) {
        throw std::invalid_argument("carrier must be in Hz, above 0 and finite, got " +
                                    checks::text(carrier));
    }
    return speed / light * carrier;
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
