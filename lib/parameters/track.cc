// SPDX-License-Identifier: GPL-3.0-or-later
#include "parameters/checks.h"
#include "parameters/track_digest.h"

#include <algorithm>
#include <cmath>

namespace gr::alphamu {
namespace {

using checks::text;
using std::to_string;

constexpr double largest = 1e15;

[[noreturn]] void refuse(const std::string& reason)
{
    throw std::invalid_argument("the track's " + reason);
}

std::string in_row(std::size_t row)
{
    return " in row " + to_string(row) + " (counted from 0)";
}

void check_times(const std::vector<double>& time, bool repeat)
{
    if (time.empty()) {
        refuse("time must have at least one row");
    }
    for (std::size_t row = 0; row < time.size(); ++row) {
        if (!(std::abs(time[row]) <= largest)) {
            refuse("time must be from " + text(-largest) + " to " + text(largest) +
                   " s, but is " + text(time[row]) + in_row(row));
        }
        if (row != 0 && time[row] < time[row - 1]) {
            refuse("time must never decrease, but goes from " + text(time[row - 1]) +
                   " to " + text(time[row]) + in_row(row));
        }
    }
    if (repeat && !(time.back() - time.front() >= 1 / largest)) {
        refuse("last row must be later than its first for the track to repeat");
    }
}

struct rule {
    std::string name;
    const track::column& column;
    double low;
    double high;
    bool per_link;
};

void check_shape(const rule& of, std::size_t rows)
{
    const std::vector<std::size_t>& shape = of.column.shape;
    if (shape.size() > 1 && !(of.per_link && shape.size() == 3)) {
        refuse(of.name + " must be shaped (rows,) or (rows, paths)" +
               (of.per_link ? ", or (rows, n_rx, n_tx, paths)" : "") + ", but has " +
               to_string(shape.size() + 1) + " axes");
    }
    for (std::size_t axis = 0; axis < shape.size(); ++axis) {
        const bool paths = axis + 1 == shape.size();
        const double most = paths ? limits::max_paths : table::n_rx.high;
        if (shape[axis] == 0 || static_cast<double>(shape[axis]) > most) {
            refuse(of.name + " must have from 1 to " + text(most) +
                   (paths ? " paths" : " antennas on a side") + ", but has " +
                   to_string(shape[axis]));
        }
    }
    if (of.column.values.size() != rows * width_of(of.column)) {
        refuse(of.name + " must have as many rows as its time (" + to_string(rows) +
               "), but has " + to_string(of.column.values.size() / width_of(of.column)));
    }
}

void check_values(const rule& of)
{
    const std::vector<double>& values = of.column.values;
    const auto bad = std::find_if(values.begin(), values.end(), [&](double value) {
        return !(value >= of.low && value <= of.high);
    });
    if (bad == values.end()) {
        return;
    }
    const auto k = static_cast<std::size_t>(bad - values.begin());
    const std::vector<std::size_t>& shape = of.column.shape;
    refuse(of.name + " must be from " + text(of.low) + " to " + text(of.high) +
           ", but is " + text(*bad) + in_row(k / width_of(of.column)) +
           (shape.empty() ? "" : " on path " + to_string(k % shape.back())));
}

void integrate_offsets(const track::columns& table, track::digest& made)
{
    const std::vector<double>& offsets = table.freq_offset.values;
    const std::size_t width = width_of(table.freq_offset);
    made.turns.resize(offsets.size());
    made.turns_per_lap.resize(width);
    for (std::size_t k = 0; k < offsets.size(); ++k) {
        made.largest_offset = std::max(made.largest_offset, std::abs(offsets[k]));
        if (const std::size_t row = k / width; row != 0) {
            long double& sum = made.turns_per_lap[k % width];
            sum += (static_cast<long double>(offsets[k]) + offsets[k - width]) / 2 *
                   (static_cast<long double>(table.time[row]) - table.time[row - 1]);
            sum -= std::rint(sum);
            made.turns[k] = static_cast<double>(sum);
        }
    }
}

track::digest digest_of(const track::columns& table)
{
    track::digest made;
    made.amplitudes = table.gain_db.values;
    for (double& value : made.amplitudes) {
        value = std::exp(value * (std::log(10.0) / 20));
    }
    integrate_offsets(table, made);
    for (const double delay : table.delay.values) {
        made.longest_delay = std::max(made.longest_delay, delay);
    }
    return made;
}

} // namespace

track::track(columns given) : d_table(std::move(given))
{
    const std::array<rule, 4> rules{ {
        { "gain_db", d_table.gain_db, -table::unbounded, table::gain_db.high, true },
        { "delay", d_table.delay, 0, largest, false },
        { "freq_offset", d_table.freq_offset, -largest, largest, false },
        { "phase", d_table.phase, -largest, largest, true },
    } };
    std::size_t size = d_table.time.size();
    for (const rule& each : rules) {
        size += each.column.values.size();
    }
    if (size > limits::max_track_values) {
        refuse("columns must hold at most " + to_string(limits::max_track_values) +
               " values in all, but hold " + to_string(size));
    }
    check_times(d_table.time, d_table.repeat);
    for (const rule& each : rules) {
        const std::vector<std::size_t>& shape = each.column.shape;
        if (each.column.values.empty() && shape.empty()) {
            continue;
        }
        check_shape(each, d_table.time.size());
        check_values(each);
        if (!shape.empty() && d_paths != 0 && shape.back() != d_paths) {
            refuse(each.name + " has " + to_string(shape.back()) +
                   " paths, but an earlier column has " + to_string(d_paths));
        }
        d_paths = shape.empty() ? d_paths : shape.back();
    }
    if (d_table.gain_db.shape.size() == 3 && d_table.phase.shape.size() == 3 &&
        d_table.gain_db.shape != d_table.phase.shape) {
        refuse("gain_db and phase must have the same antennas");
    }
    d_digest = std::make_shared<const digest>(digest_of(d_table));
}

void checks::check_track(const selective_parameters& values,
                         std::size_t n_rx,
                         std::size_t n_tx)
{
    if (!values.track) {
        return;
    }
    const track::columns& table = values.track->table();
    const track::digest& facts = values.track->digested();
    if (values.profile.delays.empty() && !table.delay.values.empty()) {
        refuse(std::string("delay column needs a channel with a delay line, but this one "
                           "is flat; ") +
               (values.profile.always_flat ? "use SelectiveFader or selective_channel_cc"
                                           : "give it a profile or delays"));
    }
    const std::size_t paths = std::max<std::size_t>(values.profile.delays.size(), 1);
    for (const auto& [name, column] : { std::pair{ "gain_db", &table.gain_db },
                                        { "delay", &table.delay },
                                        { "freq_offset", &table.freq_offset },
                                        { "phase", &table.phase } }) {
        const std::vector<std::size_t>& shape = column->shape;
        if (!shape.empty() && shape.back() != paths) {
            refuse(name + (" has " + to_string(shape.back())) +
                   " paths, but the channel has " + to_string(paths));
        }
        if (shape.size() == 3 && (shape[0] != n_rx || shape[1] != n_tx)) {
            refuse(name + (" is for n_rx = " + to_string(shape[0])) +
                   " and n_tx = " + to_string(shape[1]) +
                   ", but the channel has n_rx = " + to_string(n_rx) +
                   " and n_tx = " + to_string(n_tx));
        }
    }
    const double rate = values.samp_rate;
    if (const double most = limits::max_track_delay_samples / rate;
        facts.longest_delay > most) {
        refuse("delay is in seconds and may be at most " + text(most) + " (" +
               to_string(limits::max_track_delay_samples) + " samples at samp_rate " +
               text(rate) + "), but reaches " + text(facts.longest_delay));
    }
    if (facts.largest_offset > table::freq_offset.high * rate) {
        refuse("freq_offset must stay within half the samp_rate of " + text(rate) +
               ", but reaches " + text(facts.largest_offset));
    }
}

} // namespace gr::alphamu
