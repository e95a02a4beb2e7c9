// SPDX-License-Identifier: GPL-3.0-or-later
#include "engine/gaussians/spectrum.h"

#include "engine/instant.h"
#include "engine/kernels/kernels.h"

#include <algorithm>
#include <cmath>

namespace gr::alphamu::engine {
namespace {

//! Share of the power between 0 and f, with f in units of the Doppler parameter.
double power_up_to(std::string_view name, double f)
{
    if (name == "gaussian") { // sigma = 1/2
        return std::erf(f * std::sqrt(2.0)) / 2;
    }
    const double inside = std::clamp(f, -1.0, 1.0);
    return name == "flat" ? inside / 2 : std::asin(inside) / pi;
}

} // namespace

std::vector<float> spectrum_bins(std::string_view name, std::size_t periods)
{
    const std::size_t last = name == "gaussian" ? 3 * periods : periods; // 6 sigma
    const double width = 1.0 / static_cast<double>(periods);
    std::vector<float> rms(2 * last + 1);
    for (std::size_t k = 0; k <= last; ++k) {
        // Integrating over each bin gives the Jakes spectrum's poles their true weight.
        const double f = static_cast<double>(k) * width;
        const double power =
            power_up_to(name, f + width / 2) - power_up_to(name, f - width / 2);
        const double angle = pi * f / grid_per_period;
        const double sinc = k == 0 ? 1 : std::sin(angle) / angle;
        rms[last + k] =
            static_cast<float>(std::sqrt(power) / (sinc * sinc * sinc * sinc));
        rms[last - k] = rms[last + k];
    }
    return rms;
}

double rms_spread(std::string_view name)
{
    if (name == "gaussian") {
        return 0.5;
    }
    return std::sqrt(name == "flat" ? 1.0 / 3 : 0.5);
}

} // namespace gr::alphamu::engine
