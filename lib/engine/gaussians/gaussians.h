// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "engine/gaussians/link_correlation.h"
#include "engine/instant.h"
#include "engine/kernels/kernels.h"
#include "engine/random.h"
#include "support/lazy_zeros.h"

#include <string_view>
#include <vector>

namespace gr::alphamu::engine {

/*!
 * Pairs of independent Gaussian processes of variance 1/2 with a given Doppler spectrum.
 *
 * Each block is the inverse FFT of a random spectrum under a sine window, and overlaps
 * the next by half. The windows' squares add to 1, so the variance is constant. The
 * result is Gaussian in the tails, never repeats, and can be entered at any hop.
 */
class ALPHAMU_API gaussians
{
public:
    static constexpr std::size_t block = transform_size;
    static constexpr std::size_t block_periods = block / grid_per_period;
    static constexpr std::size_t hop = block / 2;

    //! `key` names the path, and `weights` one link of it.
    gaussians(random_key key,
              std::string_view spectrum,
              std::size_t pairs,
              link_weights weights = {});

    //! Writes one pair's B-spline coefficients for grid points from index * hop on.
    void generate(std::size_t pair, std::uint64_t index, float* real, float* imag);

private:
    void draw_bins(std::size_t link,
                   std::size_t pair,
                   std::uint64_t index,
                   cfloat* bins) const;
    void add_block(std::size_t pair, std::uint64_t index, float* real, float* imag);

    random_key d_key;
    link_weights d_weights;
    std::vector<float> d_rms;
    std::size_t d_highest_bin;
    lazy_zeros<float> d_tails;
    std::vector<std::uint64_t> d_next; //!< the hop that each pair's tail belongs to
};

} // namespace gr::alphamu::engine
