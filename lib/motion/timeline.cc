// SPDX-License-Identifier: GPL-3.0-or-later
#include "motion/timeline.h"

#include "engine/kernels/kernels.h"

#include <algorithm>
#include <cmath>

namespace gr::alphamu::motion {
namespace {

constexpr double endless = 0x1p62;

double fraction(long double turns)
{
    return static_cast<double>(turns - std::rint(turns));
}

} // namespace

stretch::stretch(const track& table, long double seconds, double samp_rate)
    : d_track(&table), d_rate(samp_rate)
{
    const std::vector<double>& time = table.table().time;
    // A row at 0.1 s is meant for the sample at 0.1 s, whichever way either was rounded.
    const long double grace = 1e-7L / samp_rate + seconds * 0x1p-51L;
    if (table.table().repeat) {
        const long double lap = static_cast<long double>(time.back()) - time.front();
        d_laps = std::floor((seconds + grace - time.front()) / lap);
        seconds -= d_laps * lap;
    }
    const auto later = static_cast<std::size_t>(
        std::upper_bound(time.begin(), time.end(), seconds + grace) - time.begin());
    d_row = std::max<std::size_t>(later, 1) - 1;
    d_next = std::min(later, time.size() - 1);
    d_into = seconds - time[d_row];
    d_length = time[d_next] - time[d_row];

    long double left = table.table().repeat ? 1 : endless;
    if (later < time.size()) {
        left = std::ceil((time[later] - seconds - grace) * samp_rate);
    }
    d_samples = static_cast<std::uint64_t>(std::clamp<long double>(left, 1, endless));
}

line stretch::between(double first, double rise) const
{
    if (d_length == 0) {
        return { first, 0 };
    }
    const double share = std::clamp(static_cast<double>(d_into / d_length), 0.0, 1.0);
    // Rows that lie within one sample have a slope too steep to calculate with.
    const bool seen = d_length * d_rate > 0.5;
    return { first + rise * share, seen ? rise / (d_length * d_rate) : 0 };
}

line stretch::read(const std::vector<double>& values,
                   std::size_t width,
                   std::size_t place) const
{
    const double first = values[d_row * width + place];
    return between(first, values[d_next * width + place] - first);
}

line stretch::amplitude(std::size_t place) const
{
    return read(
        d_track->digested().amplitudes, width_of(d_track->table().gain_db), place);
}

line stretch::delay(std::size_t place) const
{
    const track::column& delays = d_track->table().delay;
    return read(delays.values, width_of(delays), place);
}

rotation stretch::phase(std::size_t place) const
{
    const track::column& phases = d_track->table().phase;
    const auto turns = [&](std::size_t row) {
        return fraction(phases.values[row * width_of(phases) + place] / (2 * engine::pi));
    };
    const line angle = between(turns(d_row), fraction(turns(d_next) - turns(d_row)));
    return { angle.value, angle.slope, 0 };
}

rotation stretch::offset(std::size_t place) const
{
    const track::column& offsets = d_track->table().freq_offset;
    const track::digest& sums = d_track->digested();
    const std::size_t at = d_row * width_of(offsets) + place;
    const long double first = offsets.values[at];
    const long double rise = offsets.values[d_next * width_of(offsets) + place] - first;
    const long double share =
        d_length == 0 ? 0 : std::clamp<long double>(d_into / d_length, 0, 1);
    const line now = between(static_cast<double>(first), static_cast<double>(rise));
    return { fraction(d_laps * sums.turns_per_lap[place] + sums.turns[at] +
                      (first + rise * share / 2) * d_into),
             now.value / d_rate,
             now.slope / d_rate / 2 };
}

} // namespace gr::alphamu::motion
