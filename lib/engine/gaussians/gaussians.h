// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "engine/gaussians/bin_pool.h"
#include "engine/instant.h"
#include "engine/kernels/kernels.h"
#include "engine/random.h"
#include "support/raw_floats.h"

#include <array>
#include <memory>
#include <optional>
#include <string_view>
#include <vector>

namespace gr::alphamu::engine {

//! Where the first of a path's correlated links makes the pool for them all.
using shared_pool = std::shared_ptr<std::optional<bin_pool>>;

//! The weights with which one link sums each link's own independent Gaussians. They come
//! with those of the other links in its group, in the order that mix_rows() takes.
struct link_weights {
    std::size_t link = 0;
    std::vector<cfloat> whole_pair = {};
    std::vector<cfloat> split_pair = {}; //!< one part of it is used alone
    shared_pool pool = nullptr; //!< null for independent links, which need no weights
};

/*!
 * Pairs of independent Gaussian processes of variance 1/2 with a given Doppler spectrum.
 *
 * Each block is the inverse FFT of a random spectrum under a sine window, and overlaps
 * the next by half. The windows' squares add to 1, so the variance is constant. The
 * result is Gaussian in the tails, never repeats, and can be entered at any hop.
 *
 * The first pair is a Rayleigh gain itself, so its blocks are long, 512 periods. The
 * others are seen only through their squares, whose correlation dies out much sooner.
 * Their blocks are a quarter as long, and so is the wait for a new mu's many pairs.
 */
class ALPHAMU_API gaussians
{
public:
    static constexpr std::size_t hop = short_transform / 2;

    static constexpr std::size_t block_size(std::size_t pair)
    {
        return pair == 0 ? long_transform : short_transform;
    }

    //! `key` names the path, and `weights` one link of it. The first `whole_pairs` are
    //! never split.
    gaussians(random_key key,
              std::string_view spectrum,
              std::size_t pairs,
              link_weights weights = {},
              std::size_t whole_pairs = 1);

    //! Writes one pair's B-spline coefficients for grid points from index * hop on.
    void generate(std::size_t pair, std::uint64_t index, float* real, float* imag);

private:
    //! What all blocks of one size share.
    struct block_shape {
        block_shape(std::string_view spectrum, std::size_t size);

        std::size_t bins() const { return 2 * m + 1; }

        std::vector<float> rms; //!< of the bins -m to m
        std::size_t m;
        std::vector<float> window;
    };

    const block_shape& shape_of(std::size_t pair) const
    {
        return (*d_shapes)[pair == 0 ? 0 : 1];
    }
    void draw_bins(std::size_t link,
                   std::size_t pair,
                   std::uint64_t index,
                   cfloat* bins) const;
    void add_block(std::size_t pair, std::uint64_t index, float* real, float* imag);
    void half_block(std::size_t pair, std::uint64_t index, float* real, float* imag);
    float* tail(std::size_t pair);

    random_key d_key;
    link_weights d_weights;
    bin_pool* d_pool = nullptr;
    std::size_t d_whole_pairs;
    std::shared_ptr<const std::array<block_shape, 2>> d_shapes;
    raw_floats d_first_pair; //!< its latest half-block, real and then imaginary
    raw_floats d_tails;
    std::vector<std::uint64_t>
        d_next; //!< the half-block that each pair's tail belongs to
};

} // namespace gr::alphamu::engine
