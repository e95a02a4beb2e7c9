// SPDX-License-Identifier: GPL-3.0-or-later
#include "motion/shadowing.h"

#include <algorithm>
#include <cmath>

namespace gr::alphamu::motion {
namespace {

constexpr double knots_per_length = 64;

} // namespace

shadowing::shadowing(engine::random_key key) : d_key(key) { start(); }

void shadowing::start()
{
    d_place = engine::origin + engine::instant::from(d_key.uniform());
    d_since = 0;
}

void shadowing::set_speed(std::uint64_t sample, double lengths)
{
    const engine::instant step = engine::instant::from(lengths * knots_per_length);
    if (step < d_step || d_step < step) {
        d_place = d_place + d_step * (sample - d_since);
        d_since = sample;
        d_step = step;
    }
}

line shadowing::at(std::uint64_t sample, std::size_t& n)
{
    // A line between two knots has less variance than they have, by this much on average.
    static const double scale = 1 / std::sqrt(1 + std::expm1(-1 / knots_per_length) / 3);

    const engine::instant place = d_place + d_step * (sample - d_since);
    const double step = d_step.since({});
    const double share = place.fraction();
    if (step * static_cast<double>(n) > 1 - share) {
        n = std::clamp<std::size_t>(std::llround(std::ceil((1 - share) / step)), 1, n);
    }
    const double first = value_at(place.whole);
    const double rise = value_at(place.whole + 1) - first;
    return { scale * (first + rise * share), scale * rise * std::min(step, 1.0) };
}

double shadowing::value_at(std::uint64_t number)
{
    unsigned level = 0;
    while (level < levels && (number >> level) % 2 == 0) {
        ++level;
    }
    knot& known = d_known[level][(number >> std::min(level + 1, levels)) % 2];
    if (known.number == number && number != 0) {
        return known.value;
    }
    double value = engine::random_stream(d_key[number]).normal();
    if (level < levels) {
        const std::uint64_t apart = std::uint64_t{ 1 } << level;
        const double rho = std::exp(-static_cast<double>(apart) / knots_per_length);
        const double neighbours = value_at(number - apart) + value_at(number + apart);
        value = (rho * neighbours + std::sqrt(1 - rho * rho * rho * rho) * value) /
                (1 + rho * rho);
    }
    known = { number, value };
    return value;
}

} // namespace gr::alphamu::motion
