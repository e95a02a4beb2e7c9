// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "engine/times.h"

#include <cmath>

namespace gr::alphamu::engine {

//! The line of sight's phasor, as a function of the Gaussians' time.
class tone
{
public:
    //! `frequency` is in units of the Doppler shift, and `start` in turns at the origin.
    tone(double frequency, double start)
        : d_slope(frequency / grid_per_period),
          d_step(static_cast<std::uint64_t>(static_cast<std::int64_t>(d_slope * 0x1p64))),
          d_start(start)
    {
    }

    //! Adds the phasor, times an amplitude, at those times.
    void add(double amplitude, const times& when, float* real, float* imag) const
    {
        kernels().add_tone(static_cast<float>(amplitude),
                           turns_at(when.start),
                           slope(),
                           when.offsets,
                           when.size,
                           real,
                           imag);
    }

    //! The same for B-spline coefficients from a grid point on. n is a multiple of
    //! `piece`.
    void add_to_coefficients(double amplitude,
                             std::uint64_t point,
                             std::size_t n,
                             float* real,
                             float* imag) const
    {
        std::array<float, piece> offsets;
        for (std::size_t k = 0; k < piece; ++k) {
            offsets[k] = static_cast<float>(k);
        }
        const double droop = d_slope == 0 ? 1 : std::sin(pi * d_slope) / (pi * d_slope);
        const double raised = amplitude / std::pow(droop, 4);
        for (std::size_t k = 0; k < n; k += piece) {
            // A coefficient weighs most one grid point before its own.
            add(raised,
                { { point + k - 1, 0 }, offsets.data(), piece },
                real + k,
                imag + k);
        }
    }

    //! Multiplies by the phasor at those times.
    void turn(const times& when, float* real, float* imag) const
    {
        if (d_slope != 0 || d_start != 0) {
            kernels().spin(
                turns_at(when.start), slope(), when.offsets, when.size, real, imag);
        }
    }

    //! The kernel of that name, towards the phasor at those times.
    void pull(double by, const times& when, float* real, float* imag) const
    {
        kernels().pull(static_cast<float>(by),
                       turns_at(when.start),
                       slope(),
                       when.offsets,
                       when.size,
                       real,
                       imag);
    }

    //! The still tone that undoes this one's turning over a length of time.
    tone undoing(instant length) const { return { 0, -turns_over(length) }; }

private:
    float slope() const { return static_cast<float>(d_slope); }

    //! Whole turns fall out of the product, however long the time.
    double turns_over(instant length) const
    {
        return d_slope * length.fraction() +
               static_cast<double>(length.whole * d_step) * 0x1p-64;
    }

    float turns_at(instant t) const
    {
        const double turns = d_start + turns_over(t - origin);
        return static_cast<float>(turns - std::floor(turns));
    }

    static constexpr std::size_t piece = 128;

    double d_slope; //!< turns per grid point
    std::uint64_t d_step;
    double d_start;
};

} // namespace gr::alphamu::engine
