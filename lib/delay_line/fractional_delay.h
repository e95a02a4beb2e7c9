// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "delay_line/plane_buffer.h"

namespace gr::alphamu::multipath {

//! Whether a delay is a whole number of samples, but for rounding.
bool is_whole(double samples);

/*!
 * \brief Reads the input at a delay that need not be a whole number of samples.
 *
 * It weighs the six nearest values of the signal at twice its rate. For |f| up to 0.4 of
 * the sample rate its gain is within 0.01 dB of 1 and its group delay within 0.006
 * sample. A whole delay uses no filter and is exact.
 */
class fractional_delay
{
public:
    //! Samples of look-ahead that the filters need, and so add to every delay.
    static constexpr std::size_t latency = halfway_taps.size();

    //! `samples` includes the latency, unless it is a whole number.
    explicit fractional_delay(double samples);

    //! Has those taps, from the age `newest` on.
    fractional_delay(std::size_t newest, const path_taps& taps);

    //! The age of the newest value that it weighs, in half samples.
    std::size_t newest() const { return d_newest; }

    //! How many values it weighs, which is 1 or 6.
    std::size_t size() const { return d_size; }
    const path_taps& taps() const { return d_taps; }

    delayed of(const past_view& input) const
    {
        return { input.aged(d_newest),
                 d_size == 1 ? planes{} : input.aged(d_newest + 1),
                 d_taps };
    }

    //! The largest tap.
    float scale() const { return d_taps[d_size == 1 ? 0 : 2 + d_odd_leads]; }

    //! The filter divided by scale(), in the order that makes tap 2 exactly 1.
    delayed scaled(const past_view& input) const
    {
        return { input.aged(d_newest + d_odd_leads),
                 input.aged(d_newest + 1 - d_odd_leads),
                 d_scaled_taps };
    }

private:
    std::size_t d_newest;
    std::size_t d_size = 1;
    path_taps d_taps{ 1 };
    std::size_t d_odd_leads = 0; //!< 1 if tap 3 is larger than tap 2
    path_taps d_scaled_taps{};
};

//! The same taps for a delay that moves, as lines over small cells of the delay.
class tap_table
{
public:
    static constexpr std::size_t cells = 256; //!< in one sample

    struct entry {
        std::size_t newest;
        const tap_lines& taps;
        double samples; //!< the delay in the middle of the cell

        path_taps taps_at(double delay) const
        {
            const auto excess = static_cast<float>(delay - samples);
            path_taps near{};
            for (std::size_t i = 0; i < near.size(); ++i) {
                near[i] = taps.value[i] + taps.slope[i] * excess;
            }
            return near;
        }
    };

    //! The first call makes the table.
    static const tap_table& shared();

    //! `samples` is at least the latency.
    entry near(double samples) const
    {
        const auto cell = static_cast<std::int64_t>(samples * cells);
        return { newest_of(cell),
                 taps_of(cell),
                 (static_cast<double>(cell) + 0.5) / cells };
    }

    //! Cells are counted from a delay of 0.
    static std::size_t newest_of(std::size_t cell) { return cell / (cells / 2) - 2; }
    const tap_lines& taps_of(std::size_t cell) const { return d_cells[cell % cells]; }

private:
    tap_table();

    std::array<tap_lines, cells> d_cells{};
};

} // namespace gr::alphamu::multipath
