// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "parameters/track_digest.h"
#include "support/archive.h"

#include <cstdint>

namespace gr::alphamu::motion {

//! A value at one sample, and its change from each sample to the next.
struct line {
    double value = 0;
    double slope = 0;
};

//! An angle over the samples k from one on: turns + step k + chirp k^2.
struct rotation {
    double turns = 0;
    double step = 0;
    double chirp = 0;
};

//! Counts the seconds of a stream whose sample rate may change.
class sample_clock
{
public:
    //! Makes that sample the time 0.
    void start(std::uint64_t sample)
    {
        d_seconds = 0;
        d_since = sample;
    }

    void set_rate(std::uint64_t sample, double rate)
    {
        if (rate != d_rate) {
            d_seconds = seconds(sample);
            d_since = sample;
            d_rate = rate;
        }
    }

    double rate() const { return d_rate; }

    //! It knows nothing of earlier samples than this one.
    std::uint64_t since() const { return d_since; }

    long double seconds(std::uint64_t sample) const
    {
        return d_seconds + static_cast<long double>(sample - d_since) / d_rate;
    }

    void keep(archive& state)
    {
        // A long double has padding, and half of it may be no number at all.
        auto high = static_cast<double>(d_seconds);
        auto low = static_cast<double>(d_seconds - high);
        state(high, low, d_since);
        archive::expect(high >= 0 && high < 1e31 && low > -1e31 && low < 1e31);
        d_seconds = static_cast<long double>(high) + low;
    }

private:
    long double d_seconds = 0;
    std::uint64_t d_since = 0;
    double d_rate = 1;
};

//! The samples from one on that lie between the same two rows of a track.
class stretch
{
public:
    stretch(const track& table, long double seconds, double samp_rate);

    //! At least 1.
    std::uint64_t samples() const { return d_samples; }

    //! These take the place of a value within a row of its column.
    line amplitude(std::size_t place) const;
    line delay(std::size_t place) const;
    rotation phase(std::size_t place) const;
    rotation offset(std::size_t place) const;

private:
    line between(double first, double rise) const;
    line
    read(const std::vector<double>& values, std::size_t width, std::size_t place) const;

    const track* d_track;
    double d_rate;
    std::size_t d_row = 0;
    std::size_t d_next = 0;  //!< d_row again where the values hold
    long double d_into = 0;  //!< seconds since d_row
    double d_length = 0;     //!< seconds from d_row to d_next
    long double d_laps = 0;  //!< how often the track has repeated
    std::uint64_t d_samples; //!< up to d_next
};

} // namespace gr::alphamu::motion
