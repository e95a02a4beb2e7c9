// SPDX-License-Identifier: GPL-3.0-or-later
#include "engine/process/link_correlation.h"

#include "engine/levels/gamma_curve.h"
#include "support/remembered.h"

#include <array>
#include <cmath>
#include <numeric>

namespace gr::alphamu::engine {
namespace {

//! The shares of the variance of z, a function of one Gaussian, in its Hermite
//! polynomials of order 2, 4, 6 and so on. Two such z correlate as the sum of share *
//! r^order.
std::array<double, 32> hermite_shares(double shape)
{
    const gamma_curve target({ shape });
    std::array<double, 32> shares{};
    for (int node = 0; node < 400; ++node) {
        const double g = (node + 0.5) / 50;
        const double odds =
            std::log(std::erf(g / std::sqrt(2.0)) / std::erfc(g / std::sqrt(2.0)));
        const double weight = std::exp(target.log_quantile(odds) - g * g / 2);
        double before = 1;
        double polynomial = g;
        for (std::size_t order = 2; order <= 2 * shares.size(); ++order) {
            const auto k = static_cast<double>(order);
            before = std::exchange(
                polynomial, (g * polynomial - std::sqrt(k - 1) * before) / std::sqrt(k));
            shares[order / 2 - 1] += order % 2 == 0 ? weight * polynomial : 0;
        }
    }
    const double total =
        std::inner_product(shares.begin(), shares.end(), shares.begin(), 0.0);
    for (double& share : shares) {
        share *= share / total;
    }
    return shares;
}

square_matrix raised(square_matrix real, double shape)
{
    const auto shares = hermite_shares(shape);
    for (std::complex<double>& entry : real.entries) {
        const double wanted = std::norm(entry);
        double low = wanted;
        double high = 1;
        for (int round = 0; round < 20; ++round) {
            const double square = (low + high) / 2;
            const double gives = std::accumulate(
                shares.rbegin(), shares.rend(), 0.0, [square](double sum, double share) {
                    return (sum + share) * square;
                });
            (gives < wanted ? low : high) = square;
        }
        entry = std::copysign(std::sqrt(low), entry.real());
    }
    return real;
}

//! A turn for each link that makes its strongest correlation with the links so far real.
std::vector<std::complex<double>> turns_to_real(const square_matrix& matrix)
{
    std::vector<std::complex<double>> turns(matrix.size); // 0 until it is chosen
    turns[0] = 1;
    for (std::size_t chosen = 1; chosen < matrix.size; ++chosen) {
        std::size_t next = 0;
        std::complex<double> strongest = 0;
        for (std::size_t k = 0; k < matrix.entries.size(); ++k) {
            const std::complex<double> entry = turns[k / matrix.size] * matrix.entries[k];
            if (turns[k % matrix.size] == 0.0 &&
                std::norm(entry) >= std::norm(strongest)) {
                next = k % matrix.size;
                strongest = entry;
            }
        }
        turns[next] = std::polar(1.0, std::arg(strongest));
    }
    return turns;
}

//! A real matrix with the same magnitudes, and signs that suit a correlation.
square_matrix real_twin(const square_matrix& wanted)
{
    const std::vector<std::complex<double>> turns = turns_to_real(wanted);
    square_matrix positive = wanted;
    square_matrix turned = wanted;
    for (std::size_t k = 0; k < wanted.entries.size(); ++k) {
        const std::complex<double> entry = turns[k / wanted.size] *
                                           std::conj(turns[k % wanted.size]) *
                                           wanted.entries[k];
        positive.entries[k] = std::abs(wanted.entries[k]);
        turned.entries[k] = std::copysign(positive.entries[k].real(), entry.real());
    }
    return turned == positive || least_eigenvalue(positive) >= least_eigenvalue(turned)
               ? positive
               : turned;
}

//! The rows of a link's group, column by column. Rows past the last are 0.
std::vector<cfloat> group_of(const square_matrix& matrix, std::size_t link)
{
    const std::size_t first = link / mixed_together * mixed_together;
    std::vector<cfloat> weights(matrix.size * mixed_together);
    for (std::size_t row = first; row < std::min(first + mixed_together, matrix.size);
         ++row) {
        for (std::size_t column = 0; column < matrix.size; ++column) {
            weights[column * mixed_together + row - first] =
                cfloat(matrix.at(row, column));
        }
    }
    return weights;
}

} // namespace

link_correlation::link_correlation(const square_matrix& wanted)
    : d_independent(wanted.is_identity()),
      d_wanted(wanted),
      d_real(real_twin(wanted)),
      d_root(d_independent ? wanted : unit_root(wanted)),
      d_real_root(d_real == wanted ? d_root : unit_root(d_real))
{
}

link_weights
link_correlation::weights(std::size_t link, double shape, shared_pool pool) const
{
    if (d_independent || shape >= 0.5) {
        return weights(link, d_root, d_real_root, std::move(pool));
    }
    const auto root = remembered(std::pair(shape, d_real),
                                 [&] { return unit_root(raised(d_real, shape)); });
    return weights(link, d_root, *root, std::move(pool));
}

link_weights link_correlation::weights(std::size_t link,
                                       const square_matrix& root,
                                       const square_matrix& real_root,
                                       shared_pool pool) const
{
    if (d_independent) {
        return { link };
    }
    return { link, group_of(root, link), group_of(real_root, link), std::move(pool) };
}

square_matrix
link_correlation::against(const std::vector<std::complex<double>>& sights) const
{
    square_matrix scatter = d_wanted;
    for (std::size_t a = 0; a < scatter.size; ++a) {
        for (std::size_t b = 0; b < scatter.size; ++b) {
            scatter.at(a, b) *= a == b ? 1 : std::conj(sights[a]) * sights[b];
        }
    }
    return scatter;
}

square_matrix link_correlation::of_levels(const level_recipe& levels,
                                          square_matrix scatter) const
{
    // A sum of n squared Gaussians has the variance n / 2 + 2 dominant.
    const double squares = levels.most == 1 ? 0.5 : std::max(levels.law.shape, 1.0);
    const double linear = 2 * levels.law.dominant;
    for (std::size_t k = 0; k < scatter.entries.size(); ++k) {
        const std::complex<double> rho = (levels.most == 1 ? d_real : scatter).entries[k];
        scatter.entries[k] =
            (squares * std::norm(rho) + linear * rho.real()) / (squares + linear);
    }
    return scatter;
}

} // namespace gr::alphamu::engine
