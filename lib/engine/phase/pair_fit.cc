// SPDX-License-Identifier: GPL-3.0-or-later
#include "engine/phase/pair_fit.h"

#include "engine/levels/exact_map.h"
#include "support/remembered.h"

namespace gr::alphamu::engine {
namespace {

using complex = std::complex<double>;

constexpr double strongest_pull = 0.5;
constexpr int radii = 64;
constexpr int angles = 16;
constexpr int thirds = 10;

//! One value of the level, and how likely it is.
struct level {
    double weight;
    double log_z;
};

//! The places at one distance of the pair, line of sight included, from zero.
struct circle {
    double radius;
    double weight;
    std::vector<level> levels;
    double lone = 0; //!< the weight with which the level does not depend on the pair
    std::array<complex, angles> phasors{};
    std::array<double, angles> shares{};
};

//! A quadrature over the pair, and over the third Gaussian if there is one.
std::vector<circle> circles_of(const level_recipe& recipe)
{
    const double centre = std::sqrt(recipe.law.dominant);
    const double inmost = std::max(centre - 5, 0.0);
    const double width = (centre + 7 - inmost) / radii; // a small alpha weighs the peaks
    std::vector<circle> circles;
    for (int k = 0; k < radii; ++k) {
        const double r = inmost + (k + 0.5) * width;
        circle made{ r, 0, {} };
        const double reach = std::min(pi, 6 / std::sqrt(2 * r * centre + 1e-9));
        for (int j = 0; j < angles; ++j) {
            made.phasors[j] = std::polar(1.0, (j + 0.5) * reach / angles);
            made.shares[j] = std::exp(-std::norm(r * made.phasors[j] - centre));
            made.weight += made.shares[j];
        }
        for (double& share : made.shares) {
            share /= made.weight;
        }
        made.weight *= r * reach;
        circles.push_back(made);
    }

    const gamma_curve target(recipe.law);
    const auto exact =
        recipe.clocked ? std::optional(exact_map(recipe.law)) : std::nullopt;
    for (unsigned n = recipe.fewest; n <= recipe.most; ++n) {
        const gamma_curve source(recipe.law.of_gaussians(n));
        const auto level_at = [&](double x, double weight) {
            const double log_x = std::log(x);
            return exact ? level{ weight * std::exp(exact->log_rate(log_x)),
                                  exact->log_z(log_x) }
                         : level{ weight, target.log_quantile(source.log_odds(log_x)) };
        };
        for (circle& each : circles) {
            const double x = each.radius * each.radius;
            if (n == 1) {
                each.lone = recipe.probability(n);
            } else if (n == 2) {
                each.levels.push_back(level_at(x, recipe.probability(n)));
            }
            for (int j = 0; n == 3 && j < thirds; ++j) {
                constexpr double step = 0.5;
                const double y = (j + 0.5) * step;
                const double weight = 2 * step * std::exp(-y * y) / std::sqrt(pi);
                each.levels.push_back(
                    level_at(x + y * y, recipe.probability(n) * weight));
            }
        }
    }
    return circles;
}

} // namespace

double pair_fit::miss(complex rho) const
{
    // Without a line of sight the gain is odd in w, and with a strong one the rest is
    // even.
    const double size = std::norm(rho);
    const double odd = std::exp(-dominant);
    const complex rest = odd * rho * size * std::sqrt(size) + (1 - odd) * size;
    return std::abs(nonlinear * (rho - rest) + mirrored * (rho - std::conj(rho)));
}

std::optional<pair_fit> fit_pair(double alpha, const level_recipe& levels, double share)
{
    const auto circles =
        remembered(std::optional(levels), [&] { return circles_of(levels); });
    const double log_rms = levels.law.log_moment(2 / alpha) / 2;
    const double mean = std::exp(levels.law.log_moment(1 / alpha) - log_rms);
    std::array<double, radii> envelopes{}; // the mean on each circle, times its weight
    double total = 0;
    double power = 0;
    for (int k = 0; k < radii; ++k) {
        const circle& each = (*circles)[k];
        envelopes[k] = each.weight * each.lone * mean;
        total += each.weight * each.lone;
        power += each.weight * each.lone;
        for (const auto& [weight, log_z] : each.levels) {
            const double r = std::exp(log_z / alpha - log_rms);
            envelopes[k] += each.weight * weight * r;
            total += each.weight * weight;
            power += each.weight * weight * r * r;
        }
    }

    // E[g], E[g conj(w)] and E[g w] at unit power, which are real by symmetry.
    const double centre = std::sqrt(levels.law.dominant);
    const auto moments = [&, scale = 1 / std::sqrt(total * power)](double pull) {
        std::array<double, 3> sums{};
        for (int k = 0; k < radii; ++k) {
            const circle& each = (*circles)[k];
            for (int j = 0; j < angles; ++j) {
                const complex p = each.phasors[j];
                const double part =
                    scale * envelopes[k] * each.shares[j] / std::norm(p + pull);
                const double real = part * ((1 + pull * pull) * p.real() + 2 * pull);
                const double imag = part * (1 - pull * pull) * p.imag();
                const complex w = each.radius * p - centre;
                sums[0] += real;
                sums[1] += real * w.real() + imag * w.imag();
                sums[2] += real * w.real() - imag * w.imag();
            }
        }
        return sums;
    };
    const auto too_weak = [&](double pull) {
        return moments(pull)[0] < std::sqrt(share);
    };
    double low = -strongest_pull;
    double high = strongest_pull;
    if (!too_weak(low) || too_weak(high)) {
        return std::nullopt;
    }
    for (int round = 0; round < 12; ++round) {
        const double middle = (low + high) / 2;
        (too_weak(middle) ? low : high) = middle;
    }
    // The quadrature's own error must not disturb Rayleigh's and Rice's channels.
    const bool plain = share == 0 || (alpha == 2 && levels.law.shape == 1);
    const double pull = plain ? 0 : (low + high) / 2;
    const auto [constant, linear, mirrored] = moments(pull);
    const double rest = 1 - constant * constant - linear * linear - mirrored * mirrored;
    return pair_fit{
        pull, mirrored * mirrored, std::max(rest, 0.0), levels.law.dominant
    };
}

} // namespace gr::alphamu::engine
