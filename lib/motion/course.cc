// SPDX-License-Identifier: GPL-3.0-or-later
#include "motion/course.h"

#include "engine/sampling/ramp.h"
#include "generated/parameter_table.h"

#include <algorithm>
#include <cmath>

namespace gr::alphamu::motion {
namespace {

constexpr double octaves_per_db = 0.16609640474436813;

//! The offset that all the gains have, or 0. A single gain takes it at less cost itself.
double shared_offset(const mimo_parameters& values)
{
    const per_path& offsets = values.freq_offset;
    const bool alike = std::all_of(offsets.begin(), offsets.end(), [&](double each) {
        return each == offsets.front();
    });
    return alike && values.paths() * values.n_tx * values.n_rx > 1 ? offsets.of(0) : 0;
}

//! In 2^-64 turns. A double's ratio would be off by a ten-thousandth of a turn after
//! 10^12 samples.
std::uint64_t shift_of(double offset, double samp_rate)
{
    const long double turns = static_cast<long double>(offset) / samp_rate;
    const auto size = static_cast<std::uint64_t>(std::abs(turns) * 0x1p64L);
    return turns < 0 ? 0 - size : size;
}

std::uint32_t in_32_bits(double turns)
{
    return static_cast<std::uint32_t>(std::llround(turns * 0x1p32));
}

std::uint32_t in_32_bits(std::uint64_t turns)
{
    return static_cast<std::uint32_t>((turns + (1U << 31)) >> 32);
}

} // namespace

course::course(const mimo_parameters& values, engine::random_key key)
    : d_paths(values.paths()), d_n_tx(values.n_tx), d_n_rx(values.n_rx), d_shadowing(key)
{
}

mimo_parameters course::left_to_streams(mimo_parameters values)
{
    if (shared_offset(values) != 0) {
        values.freq_offset = 0;
    }
    return values;
}

void course::set(const mimo_parameters& values, std::uint64_t sample, bool new_track)
{
    if (sample == 0) {
        d_shadowing.start();
        d_shadow_db = d_old_shadow_db = values.shadow_db;
        d_shadow_since = d_turns = d_shift_since = 0;
    }
    if (sample == 0 || new_track) {
        d_clock.start(sample);
        d_track = values.track;
        d_track_scales_all = d_scales_each = false;
    }
    if ((sample == 0 || new_track) && d_track) {
        const track::columns& table = d_track->table();
        for (const auto* column : { &table.gain_db, &table.freq_offset, &table.phase }) {
            d_track_scales_all |= place_in(*column, std::nullopt).has_value();
            d_scales_each |= place_in(*column, 0).has_value();
        }
        const stretch first(*d_track, 0, values.samp_rate);
        d_turns_at_0.resize(table.freq_offset.values.size() / table.time.size());
        for (std::size_t place = 0; place < d_turns_at_0.size(); ++place) {
            d_turns_at_0[place] = first.offset(place).turns;
        }
    }
    d_clock.set_rate(sample, values.samp_rate);

    d_shadowing.set_speed(sample,
                          values.doppler / values.samp_rate / values.shadow_periods);
    if (values.shadow_db != d_shadow_db) {
        d_old_shadow_db = shadow_db(sample).value;
        d_shadow_db = values.shadow_db;
        d_shadow_since = sample;
    }

    const std::uint64_t shift = shift_of(shared_offset(values), values.samp_rate);
    if (shift != d_shift) {
        d_turns += d_shift * (sample - d_shift_since);
        d_shift = shift;
        d_shift_since = sample;
    }
}

std::uint64_t course::since() const
{
    return std::max(
        { d_clock.since(), d_shadowing.since(), d_shadow_since, d_shift_since });
}

bool course::scales_all(std::uint64_t sample) const
{
    return d_track_scales_all || d_shift != 0 || d_turns != 0 || d_shadow_db != 0 ||
           shadow_db(sample).value != 0;
}

//! A new standard deviation fades in as a new envelope does.
line course::shadow_db(std::uint64_t sample) const
{
    const std::uint64_t passed = sample - d_shadow_since;
    if (passed >= engine::ramp::length) {
        return { d_shadow_db, 0 };
    }
    const double slope = (d_shadow_db - d_old_shadow_db) / engine::ramp::length;
    return { d_old_shadow_db + slope * static_cast<double>(passed), slope };
}

//! Where a row of the column holds the value of one gain or, with none named, of the
//! whole channel. Empty if the column has no such value.
std::optional<std::size_t> course::place_in(const track::column& column,
                                            std::optional<std::size_t> gain) const
{
    if (column.values.empty() || column.shape.empty() == gain.has_value()) {
        return std::nullopt;
    }
    if (!gain) {
        return 0;
    }
    const std::size_t path = *gain / (d_n_tx * d_n_rx);
    const std::size_t link = *gain % d_n_rx * d_n_tx + *gain / d_n_rx % d_n_tx;
    return column.shape.size() == 1 ? path : link * d_paths + path;
}

//! The track's part of a run from a sample on. It shortens n to the next row.
factor_run course::from_track(std::optional<std::size_t> gain,
                              std::uint64_t sample,
                              std::size_t& n) const
{
    const track::columns& table = d_track->table();
    const stretch here(*d_track, d_clock.seconds(sample), d_clock.rate());
    n = std::min<std::uint64_t>(n, here.samples());

    factor_run run;
    if (const auto place = place_in(table.gain_db, gain)) {
        const line amplitude = here.amplitude(*place);
        run.amplitude = static_cast<float>(amplitude.value);
        run.slope = static_cast<float>(amplitude.slope);
    }
    const auto turn = [&](const rotation& by) {
        run.turns += in_32_bits(by.turns);
        run.step += in_32_bits(by.step);
        run.chirp += static_cast<float>(by.chirp);
    };
    if (const auto place = place_in(table.phase, gain)) {
        turn(here.phase(*place));
    }
    if (const auto place = place_in(table.freq_offset, gain)) {
        turn(here.offset(*place));
        turn({ -d_turns_at_0[*place] });
    }
    return run;
}

void course::add_shadowing(std::uint64_t sample, std::size_t& n, factor_run& run)
{
    const line spread = shadow_db(sample);
    if (spread.slope != 0) {
        n = std::min<std::uint64_t>(n, d_shadow_since + engine::ramp::length - sample);
    } else if (spread.value == 0) {
        return;
    }
    const line unit = d_shadowing.at(sample, n);
    run.level0 = static_cast<float>(octaves_per_db * spread.value * unit.value);
    run.level1 = static_cast<float>(
        octaves_per_db * (spread.value * unit.slope + spread.slope * unit.value));
    run.level2 = static_cast<float>(octaves_per_db * spread.slope * unit.slope);
}

void course::shared_factors(std::uint64_t first, std::size_t n, cfloat* out)
{
    for (std::size_t done = 0, count = 0; done < n; done += count) {
        const std::uint64_t sample = first + done;
        count = std::min(n - done, factor_run::longest);
        factor_run run =
            d_track_scales_all ? from_track(std::nullopt, sample, count) : factor_run();
        add_shadowing(sample, count, run);
        run.turns += in_32_bits(d_turns + d_shift * (sample - d_shift_since));
        run.step += in_32_bits(d_shift);
        kernels().factors(run, count, out + done);
    }
}

void course::own_factors(std::size_t gain,
                         std::uint64_t first,
                         std::size_t n,
                         cfloat* out) const
{
    for (std::size_t done = 0, count = 0; done < n; done += count) {
        count = std::min(n - done, factor_run::longest);
        const factor_run run = from_track(gain, first + done, count);
        kernels().factors(run, count, out + done);
    }
}

std::uint64_t course::delays(std::uint64_t sample, line* each_path) const
{
    const stretch here(*d_track, d_clock.seconds(sample), d_clock.rate());
    const bool shared = d_track->table().delay.shape.empty();
    for (std::size_t path = 0; path < d_paths; ++path) {
        each_path[path] = shared && path != 0 ? each_path[0] : here.delay(path);
    }
    return here.samples();
}

void course::keep(archive& state)
{
    d_clock.keep(state);
    d_shadowing.keep(state);
    state(d_old_shadow_db, d_shadow_since, d_turns, d_shift_since);
    archive::expect(d_old_shadow_db >= 0 && d_old_shadow_db <= table::shadow_db.high);
}

} // namespace gr::alphamu::motion
