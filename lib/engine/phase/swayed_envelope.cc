// SPDX-License-Identifier: GPL-3.0-or-later
#include "engine/phase/swayed_envelope.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace gr::alphamu::engine {
namespace {

//! The Laguerre polynomials at one z after another, scaled to be orthonormal under a
//! Gamma law.
template <class Series>
class laguerre
{
public:
    explicit laguerre(double shape) : d_shape(shape)
    {
        for (std::size_t order = 0; order < d_steps.size(); ++order) {
            const auto n = static_cast<double>(order);
            d_steps[order] = std::sqrt((n + 1) * (n + shape));
        }
    }

    Series at(double z) const
    {
        Series values{ 1, (d_shape - z) / d_steps[0] };
        for (std::size_t n = 1; n + 1 < values.size(); ++n) {
            values[n + 1] = ((2 * static_cast<double>(n) + d_shape - z) * values[n] -
                             d_steps[n - 1] * values[n - 1]) /
                            d_steps[n];
        }
        return values;
    }

private:
    double d_shape;
    Series d_steps{};
};

} // namespace

double steady_share(gamma_law law, double alpha)
{
    return std::exp(2 * law.log_moment(1 / alpha) - law.log_moment(2 / alpha));
}

swayed_envelope::swayed_envelope(gamma_law law, double alpha, double sway) : d_sway(sway)
{
    const double mean = law.shape + law.dominant;
    const double scale = (mean + law.dominant) / mean;
    const double shape = mean / scale;

    // The envelope alone follows eq. (9).
    d_parts[0] = steady_share(law, alpha);
    double term = (1 - d_parts[0]) / (1 / steady_share({ shape }, alpha) - 1);
    for (std::size_t order = 1; order < orders; ++order) {
        const auto k = static_cast<double>(order - 1);
        term *= (k - 1 / alpha) * (k - 1 / alpha) / ((shape + k) * (k + 1));
        d_parts[order] = term;
    }
    if (sway > 0) {
        add_sway(shape, scale, alpha);
    }
    d_parts.back() += 1 - std::accumulate(d_parts.begin(), d_parts.end(), 0.0);
}

// Given the envelopes, with v = sway / (R^2 + softness), the product's mean is the sum
// over k of delta^k f_k(a) f_k(b), where f_k = R sqrt(exp(-v) v^k / k!). The part of each
// f_k in the Laguerre polynomial n of the level correlates as delta^n.
void swayed_envelope::add_sway(double shape, double scale, double alpha)
{
    constexpr int nodes = 128;
    constexpr std::size_t terms = 16;
    constexpr double reach = 7;
    const double first = std::max(std::sqrt(shape) - reach, 0.0);
    const double step = (std::sqrt(shape) + reach - first) / nodes;
    const double log_power = gamma_law{ shape }.log_moment(2 / alpha);

    const laguerre<series> polynomials(shape);
    std::array<series, terms + 1> sums{}; // the last is for R without a sway
    double total = 0;
    for (int node = 0; node < nodes; ++node) {
        const double root = first + (node + 0.5) * step;
        const double z = root * root;
        const double weight = std::exp((shape - 0.5) * std::log(z / shape) + shape - z);
        const double power = std::exp(2 / alpha * std::log(z) - log_power);
        const double strong = power / (power + softness);
        const double variance = d_sway / (power + softness);
        total += weight;
        d_own_spread += weight * d_sway * strong;
        d_fading_spread +=
            weight * d_sway * strong * strong * strong * 2 / (alpha * alpha * scale * z);

        const series values = polynomials.at(z);
        double square = power * std::exp(-variance);
        for (std::size_t k = 0; k <= terms; ++k) {
            const double f = weight * std::sqrt(k == terms ? power : square);
            for (std::size_t n = 0; n < orders; ++n) {
                sums[k][n] += f * values[n];
            }
            square *= variance / static_cast<double>(k + 1);
        }
    }
    d_own_spread /= total;
    d_fading_spread /= total;
    // Adding only what the sway changes cancels most of the quadrature's error.
    const auto part = [&](std::size_t k, std::size_t n) {
        return sums[k][n] * sums[k][n] / (total * total);
    };
    for (std::size_t order = 0; order < orders; ++order) {
        d_parts[order] -= part(terms, order);
        for (std::size_t k = 0; k < terms && k <= order; ++k) {
            d_parts[order] += part(k, order - k);
        }
    }
}

double swayed_envelope::product(double delta) const
{
    const double sum = std::accumulate(
        d_parts.rbegin(), d_parts.rend(), 0.0, [&](double higher, double part) {
            return higher * delta + part;
        });
    return std::max(sum, 1e-6);
}

} // namespace gr::alphamu::engine
