// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <cmath>
#include <cstdint>

namespace gr::alphamu::engine {

enum class purpose : std::uint8_t {
    gaussians = 1,
    draws,
    mixture,
    clock,
    sight,
    links,
    noise,
    phase
};

/*!
 * Names one random stream. Keys form a tree (seed, path, purpose, block, ...), so any
 * part of a process can be drawn without drawing what comes before it.
 */
class random_key
{
public:
    random_key(std::uint64_t seed, std::uint32_t path) : d_bits(mix(mix(seed) ^ path)) {}

    random_key operator[](std::uint64_t index) const
    {
        random_key child = *this;
        child.d_bits = mix(d_bits ^ mix(index));
        return child;
    }
    random_key operator[](purpose use) const
    {
        return (*this)[static_cast<std::uint64_t>(use)];
    }

    std::uint64_t bits() const { return d_bits; }

    //! The key as a uniform draw, strictly between 0 and 1.
    double uniform() const { return (static_cast<double>(d_bits >> 12) + 0.5) * 0x1p-52; }

private:
    //! SplitMix64's output function.
    static std::uint64_t mix(std::uint64_t x)
    {
        x += 0x9e3779b97f4a7c15;
        x = (x ^ (x >> 30)) * 0xbf58476d1ce4e5b9;
        x = (x ^ (x >> 27)) * 0x94d049bb133111eb;
        return x ^ (x >> 31);
    }

    std::uint64_t d_bits;
};

//! Scalar draws. The standard library's distributions differ between implementations.
class random_stream
{
public:
    explicit random_stream(random_key key) : d_key(key) {}

    double uniform() { return d_key[d_count++].uniform(); }

    //! Marsaglia's polar method, which gives two draws at a time.
    double normal()
    {
        d_has_spare = !d_has_spare;
        while (d_has_spare) {
            const double a = 2 * uniform() - 1;
            const double b = 2 * uniform() - 1;
            const double square = a * a + b * b;
            if (square < 1) {
                const double scale = std::sqrt(-2 * std::log(square) / square);
                d_spare = b * scale;
                return a * scale;
            }
        }
        return d_spare;
    }

    //! Gamma(shape, 1) for shape >= 1, by Marsaglia and Tsang's method.
    double gamma(double shape)
    {
        const double d = shape - 1.0 / 3;
        const double c = 1 / std::sqrt(9 * d);
        for (;;) {
            const double x = normal();
            const double v = (1 + c * x) * (1 + c * x) * (1 + c * x);
            const double u = uniform();
            if (v > 0 && (u < 1 - 0.0331 * x * x * x * x ||
                          std::log(u) < x * x / 2 + d * (1 - v + std::log(v)))) {
                return d * v;
            }
        }
    }

private:
    random_key d_key;
    std::uint64_t d_count = 0;
    double d_spare = 0;
    bool d_has_spare = false;
};

} // namespace gr::alphamu::engine
