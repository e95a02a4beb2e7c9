// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <cstdint>

namespace gr::alphamu {

//! Keeps the channel's clock, at four grid points a sample, inside its 64 bits.
constexpr std::uint64_t max_position = std::uint64_t{ 1 } << 60;

//! The exact method walks through every period that it skips.
constexpr double max_walked_periods = 1e9;

} // namespace gr::alphamu
