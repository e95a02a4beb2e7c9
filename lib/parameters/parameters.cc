// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/alphamu/parameters.h>

#include "limits_generated.h"
#include "parameters/checked_values.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <random>
#include <stdexcept>
#include <utility>

namespace gr::alphamu {
namespace {

//! The shortest text that reads back as the value, in any locale.
std::string text(double value)
{
    std::array<char, 32> digits{};
    char* end = std::to_chars(digits.data(), digits.data() + digits.size(), value).ptr;
    return { digits.data(), end };
}

void check_range(const std::string& name,
                 double value,
                 double low,
                 double high,
                 const std::string& note = "")
{
    if (std::isnan(value) || value < low || value > high) {
        throw std::invalid_argument(name + " must be from " + text(low) + " to " +
                                    text(high) + note + ", got " + text(value));
    }
}

template <class Names>
void check_choice(const std::string& name, const std::string& value, const Names& names)
{
    if (std::find(names.begin(), names.end(), value) != names.end()) {
        return;
    }
    std::string list;
    for (const auto& each : names) {
        list += (list.empty() ? "" : ", ") + std::string(each);
    }
    throw std::invalid_argument(name + " must be one of " + list + ", got '" + value +
                                "'");
}

void check_method(const std::string& method, double mu)
{
    check_choice("method", method, limits::method_names);
    std::string needed;
    if (method == "classical" && 2 * mu != std::floor(2 * mu)) {
        needed = "a multiple of 0.5";
    } else if (method == "exact" && mu < limits::exact_min_mu && mu != 0.5) {
        needed = "0.5, or from " + text(limits::exact_min_mu) + " to " +
                 text(limits::mu_max) + ",";
    } else {
        return;
    }
    throw std::invalid_argument("mu must be " + needed + " with method '" + method +
                                "', got " + text(mu) + "; method 'rank' takes any mu");
}

} // namespace

void validate(const parameters& values)
{
    check_range("alpha", values.alpha, limits::alpha_min, limits::alpha_max);
    check_range("mu", values.mu, limits::mu_min, limits::mu_max);
    check_range(
        "samp_rate", values.samp_rate, limits::samp_rate_min, limits::samp_rate_max);
    check_range("doppler",
                values.doppler,
                0,
                values.samp_rate / 2,
                " (half the samp_rate of " + text(values.samp_rate) + ")");
    if (values.r_hat) {
        check_range("r_hat", *values.r_hat, limits::r_hat_min, limits::r_hat_max);
    }
    if (values.window < static_cast<std::int64_t>(limits::window_min) ||
        values.window > static_cast<std::int64_t>(limits::window_max)) {
        throw std::invalid_argument(
            "window must be a whole number from " + text(limits::window_min) + " to " +
            text(limits::window_max) + ", got " + std::to_string(values.window));
    }
    check_method(values.method, values.mu);
    check_choice("phase", values.phase, limits::phase_names);
    check_choice("mixture", values.mixture, limits::mixture_names);
    check_choice("spectrum", values.spectrum, limits::spectrum_names);
}

parameters updated(parameters values, const changes& wanted)
{
    return changed_and_checked(std::move(values), wanted);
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
