// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <array>
#include <complex>

namespace gr::alphamu::engine {

/*!
 * The statistics of slow_phase's phasor u, which follows the angle of v + sqrt(K), where
 * v is a complex Gaussian process of unit power.
 */
class phasor_law
{
public:
    //! The law with |E[u]|^2 = share. A share of 1 or more gives a phase that hardly
    //! moves.
    explicit phasor_law(double share);

    double rice_factor() const { return d_rice; }
    double share() const { return d_share; }

    //! E[u_a conj(u_b)] for two links whose v have the correlation rho.
    std::complex<double> product(std::complex<double> rho) const;

    //! The step of rho, within the unit disc or not, that moves product() towards
    //! product() + error without overshooting.
    std::complex<double> step(std::complex<double> rho, std::complex<double> error) const;

    //! The rho whose product() is nearest to `wanted`.
    std::complex<double> correlation_for(std::complex<double> wanted) const;

    //! The mean square of the phase's rate, over that of v's frequency.
    double spread() const;

private:
    static constexpr int orders = 8;

    double d_rice;
    double d_share;
    //! The parts of u's variance that correlate as rho^m conj(rho)^n, for m + n <=
    //! orders.
    std::array<std::array<double, orders + 1>, orders + 1> d_parts{};
    double d_rest = 1;
};

} // namespace gr::alphamu::engine
