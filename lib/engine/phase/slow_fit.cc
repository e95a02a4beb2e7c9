// SPDX-License-Identifier: GPL-3.0-or-later
#include "engine/phase/slow_fit.h"

#include <algorithm>
#include <cmath>
#include <map>

namespace gr::alphamu::engine {
namespace {

using complex = std::complex<double>;

//! A smaller miss is left as it is.
constexpr double near_enough = 0.015;

// Complex products are written out, which spares their checks for infinities.
complex times_conjugate(complex a, complex b)
{
    return { a.real() * b.real() + a.imag() * b.imag(),
             a.imag() * b.real() - a.real() * b.imag() };
}

//! A root, with what follows from it for the links below the diagonal.
struct trial {
    square_matrix root;
    square_matrix gaussians = root;
    square_matrix errors = root;
    double miss = 0;
    double cost = 0; //!< the sum of the errors' fourth powers, which favours the largest
};

//! The direction in which the cost falls, scaled so that a step of 1 is about right.
square_matrix
descent(const trial& from, const phasor_law& phasors, const square_matrix& envelopes)
{
    const std::size_t n = from.root.size;
    square_matrix moves{ n, std::vector<complex>(n * n) };
    for (std::size_t a = 0; a < n; ++a) {
        for (std::size_t b = 0; b < a; ++b) {
            const complex error = from.errors.at(a, b);
            const complex step =
                phasors.step(from.gaussians.at(a, b), error) *
                (std::norm(error / from.miss) * envelopes.at(a, b).real());
            for (std::size_t k = 0; k < n; ++k) {
                moves.at(a, k) += times_conjugate(from.root.at(b, k), std::conj(step));
                moves.at(b, k) += times_conjugate(from.root.at(a, k), step);
            }
        }
    }
    return moves;
}

square_matrix moved(square_matrix root, const square_matrix& moves, double step)
{
    for (std::size_t a = 0; a < root.size; ++a) {
        double power = 0;
        for (std::size_t k = 0; k < root.size; ++k) {
            power += std::norm(root.at(a, k) += step * moves.at(a, k));
        }
        for (std::size_t k = 0; k < root.size; ++k) {
            root.at(a, k) /= std::sqrt(power);
        }
    }
    return root;
}

//! The Gaussians' correlation that would suit each two links alone.
square_matrix pairwise(const phasor_law& phasors,
                       const square_matrix& envelopes,
                       const square_matrix& wanted)
{
    square_matrix gaussians = wanted;
    std::map<std::pair<float, float>, complex> known; // arrays repeat few values
    for (std::size_t a = 0; a < wanted.size; ++a) {
        for (std::size_t b = 0; b < a; ++b) {
            const std::complex<float> product(wanted.at(a, b) /
                                              envelopes.at(a, b).real());
            const auto [entry, is_new] =
                known.try_emplace({ product.real(), product.imag() });
            if (is_new) {
                entry->second = phasors.correlation_for(product);
            }
            gaussians.at(a, b) = entry->second;
            gaussians.at(b, a) = std::conj(entry->second);
        }
    }
    return gaussians;
}

//! The sway that by itself parts the closest links as far as they should be.
double widest_sway(const slow_goal& goal)
{
    // The logarithm of a product falls about in proportion to the sway.
    const swayed_envelope plain(goal.law, goal.alpha, 0);
    const swayed_envelope probe(goal.law, goal.alpha, 0.25);
    const auto reaching = [&](double delta, double wanted) {
        const double before = plain.product(delta);
        const double fall = std::max(std::log(before / probe.product(delta)), 1e-9);
        return probe.sway() * std::log(before / std::max(wanted, 1e-9)) / fall;
    };
    // Rayleigh's phase has a variance of 1/2 where the envelope has its RMS value. The
    // angle of v must keep a part of the spread, and of what the line of sight allows.
    double sway = std::min(
        { 0.5,
          0.9 * reaching(0, goal.share),
          0.7 * probe.sway() * goal.spread / std::max(probe.fading_spread(), 1e-30) });
    for (std::size_t a = 0; a < goal.wanted.size; ++a) {
        for (std::size_t b = 0; b < a; ++b) {
            if (const double delta = goal.levels.at(a, b).real(); delta < 1 - 1e-6) {
                sway = std::min(sway, reaching(delta, std::abs(goal.wanted.at(a, b))));
            }
        }
    }
    return std::max(sway, 0.0);
}

slow_fit fit_with(const slow_goal& goal, double sway)
{
    const swayed_envelope envelope(goal.law, goal.alpha, sway);
    const phasor_law phasors(goal.share / envelope.product(0));
    const square_matrix& wanted = goal.wanted;
    square_matrix envelopes = goal.levels;
    for (complex& entry : envelopes.entries) {
        entry = envelope.product(entry.real());
    }
    const std::size_t n = wanted.size;
    const auto judged = [&](square_matrix root) {
        trial made{ std::move(root) };
        for (std::size_t a = 0; a < n; ++a) {
            for (std::size_t b = 0; b < a; ++b) {
                complex rho = 0;
                for (std::size_t k = 0; k < n; ++k) {
                    rho += times_conjugate(made.root.at(a, k), made.root.at(b, k));
                }
                const complex error =
                    wanted.at(a, b) - envelopes.at(a, b).real() * phasors.product(rho);
                made.gaussians.at(a, b) = rho;
                made.errors.at(a, b) = error;
                made.miss = std::max(made.miss, std::abs(error));
                made.cost += std::norm(error) * std::norm(error);
            }
        }
        return made;
    };

    // Taking the root drops negative eigenvalues. Descent then spreads what that costs.
    trial best = judged(unit_root(pairwise(phasors, envelopes, wanted)));
    double step = 4.0 / static_cast<double>(n);
    for (int round = 0; round < (n <= 16 ? 40 : 10) && best.miss > near_enough; ++round) {
        trial next = judged(moved(best.root, descent(best, phasors, envelopes), step));
        step *= next.cost < best.cost ? 1.5 : 0.3;
        if (next.cost < best.cost) {
            best = std::move(next);
        }
    }
    return { envelope, phasors, best.root, best.miss };
}

} // namespace

slow_fit fit_slow(const slow_goal& goal)
{
    const double widest = widest_sway(goal);
    slow_fit wide = fit_with(goal, widest);
    if (wide.miss <= slow_fit::tolerated_miss || widest == 0) {
        return wide;
    }
    // Even a little sway keeps the matrix from being singular, so it is worth a search.
    slow_fit best = fit_with(goal, 0);
    const double allowed = std::max(slow_fit::tolerated_miss, best.miss + 0.003);
    if (wide.miss <= allowed) {
        return wide;
    }
    double too_wide = widest;
    for (int round = 0; round < 4; ++round) {
        slow_fit middle = fit_with(goal, (best.envelope.sway() + too_wide) / 2);
        if (middle.miss <= allowed) {
            best = std::move(middle);
        } else {
            too_wide = middle.envelope.sway();
        }
    }
    best.short_of_sway = best.envelope.sway() < 0.55 * widest;
    return best;
}

slow_fit independent_slow(const slow_goal& goal)
{
    const swayed_envelope envelope(goal.law, goal.alpha, 0);
    const double steady = steady_share(goal.law, goal.alpha);
    const phasor_law phasors(goal.share / steady);
    const double miss = goal.wanted.size > 1 ? goal.share - steady * phasors.share() : 0;
    return { envelope, phasors, goal.levels, miss };
}

} // namespace gr::alphamu::engine
