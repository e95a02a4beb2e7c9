// SPDX-License-Identifier: GPL-3.0-or-later
#include "engine/phase/phasor_law.h"

#include "engine/kernels/kernels.h"

#include <algorithm>
#include <cmath>

namespace gr::alphamu::engine {
namespace {

using complex = std::complex<double>;

//! From this K on, the angle is as good as Gaussian, with the variance 1 / (2 K).
constexpr double strong = 60;

//! 1F1(a; b; -x), by Kummer's transformation, for x up to `strong`.
double confluent(double a, double b, double x)
{
    double sum = 1;
    double term = 1;
    for (int k = 0; k < x + 9 * std::sqrt(x) + 16; ++k) {
        term *= (b - a + k) / (b + k) * x / (k + 1);
        sum += term;
    }
    return sum * std::exp(-x);
}

//! The power of u in v's complex Hermite polynomial of orders m and n.
double hermite_power(int m, int n, double rice)
{
    const double turns = std::abs(m - n - 1);
    const double a = (m + n + turns) / 2;
    const double weight =
        std::tgamma(a) / (2 * std::tgamma(turns + 1)) * confluent(a, turns + 1, rice);
    return weight * weight * std::pow(rice, turns) /
           (std::tgamma(m + 1) * std::tgamma(n + 1));
}

double rice_factor_for(double share)
{
    if (share >= hermite_power(0, 0, strong)) {
        return 0.5 / std::max(1 - share, 1e-12);
    }
    double low = 0;
    double high = strong;
    for (int round = 0; round < 40 && share > 0; ++round) {
        const double middle = (low + high) / 2;
        (hermite_power(0, 0, middle) < share ? low : high) = middle;
    }
    return low;
}

complex within_disc(complex rho)
{
    return rho / std::max(std::sqrt(std::norm(rho)), 1.0);
}

} // namespace

phasor_law::phasor_law(double share)
    : d_rice(rice_factor_for(share)), d_share(std::min(share, 1.0))
{
    const double rice = std::min(d_rice, strong);
    const double variance = 1 - hermite_power(0, 0, rice);
    for (int m = 0; m <= orders; ++m) {
        for (int n = m == 0 ? 1 : 0; m + n <= orders; ++n) {
            d_parts[m][n] = hermite_power(m, n, rice) / variance;
            d_rest -= d_parts[m][n];
        }
    }
}

complex phasor_law::product(complex rho) const
{
    const double size = std::norm(rho);
    complex sum = 0;
    complex power = 1;
    for (int apart = 0; apart <= orders; ++apart, power *= rho) {
        double forward = 0;
        double backward = 0;
        for (int n = (orders - apart) / 2; n >= 0; --n) {
            forward = forward * size + d_parts[n + apart][n];
            backward = backward * size + (apart == 0 ? 0 : d_parts[n][n + apart]);
        }
        sum += forward * power + backward * std::conj(power);
    }
    // The higher orders come from passes close to zero, which links share only if their v
    // are nearly the same.
    const double fourth = size * size;
    const double eighth = fourth * fourth;
    const double shared = eighth * eighth * eighth *
                          std::exp(-std::min(d_rice, strong) * std::norm(1.0 - rho) / 4);
    return d_share + (1 - d_share) * (sum + d_rest * shared * rho);
}

complex phasor_law::step(complex rho, complex error) const
{
    constexpr double small = 1e-5;
    const complex here = product(rho);
    const complex along = (product(rho + small) - here) / small;
    const complex across = (product(rho + complex(0, small)) - here) / small;
    const complex descent{ (std::conj(along) * error).real(),
                           (std::conj(across) * error).real() };
    return descent / (std::norm(along) + std::norm(across) + 1e-6);
}

complex phasor_law::correlation_for(complex wanted) const
{
    complex rho = within_disc((wanted - d_share) / std::max(1 - d_share, 1e-9));
    for (int round = 0; round < 24; ++round) {
        const complex error = wanted - product(rho);
        if (std::norm(error) < 1e-7) {
            break;
        }
        rho = within_disc(rho + step(rho, error));
    }
    return rho;
}

// The angle's own is E[1 / |v + sqrt(K)|^2] / 2, which passes close to zero make
// infinite. The spline turns their part into a constant, which was fitted to a
// simulation.
double phasor_law::spread() const
{
    if (d_rice > strong) {
        return 0.5 / (d_rice - 1);
    }
    double sum = 3.7;
    double term = 1;
    for (int k = 1; k < 3 * strong; ++k) {
        term *= d_rice / k;
        sum += term / k;
    }
    return sum * std::exp(-d_rice) / 2;
}

} // namespace gr::alphamu::engine
