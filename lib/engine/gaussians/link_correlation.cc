// SPDX-License-Identifier: GPL-3.0-or-later
#include "engine/gaussians/link_correlation.h"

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

square_matrix raised(square_matrix magnitudes, double shape)
{
    const auto shares = hermite_shares(shape);
    for (std::complex<double>& entry : magnitudes.entries) {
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
        entry = std::sqrt(low);
    }
    return magnitudes;
}

std::vector<std::complex<float>> row_of(const square_matrix& matrix, std::size_t row)
{
    const std::complex<double>* first = &matrix.entries[row * matrix.size];
    return { first, first + matrix.size };
}

} // namespace

link_correlation::link_correlation(const square_matrix& wanted)
    : d_independent(wanted.is_identity()), d_magnitudes(wanted)
{
    for (std::complex<double>& entry : d_magnitudes.entries) {
        entry = std::abs(entry);
    }
    d_root = d_independent ? d_magnitudes : unit_root(wanted);
    d_magnitudes_root = d_magnitudes == wanted ? d_root : unit_root(d_magnitudes);
}

link_weights link_correlation::weights(std::size_t link, double shape) const
{
    if (d_independent) {
        std::vector<std::complex<float>> own(link + 1);
        own.back() = 1;
        return { own, own };
    }
    if (shape >= 0.5) {
        return { row_of(d_root, link), row_of(d_magnitudes_root, link) };
    }
    const square_matrix root = remembered(std::pair(shape, d_magnitudes), [&] {
        return unit_root(raised(d_magnitudes, shape));
    });
    return { row_of(d_root, link), row_of(root, link) };
}

} // namespace gr::alphamu::engine
