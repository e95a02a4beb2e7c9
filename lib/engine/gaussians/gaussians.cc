// SPDX-License-Identifier: GPL-3.0-or-later
#include "engine/gaussians/gaussians.h"

#include "engine/gaussians/spectrum.h"
#include "support/remembered.h"

#include <hwy/cache_control.h>

#include <algorithm>
#include <array>
#include <string>

namespace gr::alphamu::engine {
namespace {

//! The Gaussian spectrum is the widest, at three times the Doppler shift.
using bin_buffer =
    std::array<float, 2 * (6 * long_transform / grid_per_period + 1 + 2 * slack)>;

cfloat* as_complex(bin_buffer& bins) { return reinterpret_cast<cfloat*>(bins.data()); }

} // namespace

gaussians::block_shape::block_shape(std::string_view spectrum, std::size_t size)
    : rms(spectrum_bins(spectrum, size / grid_per_period)),
      m(rms.size() / 2),
      window(size)
{
    rms.resize(rms.size() + slack);
    const double step = pi / static_cast<double>(size);
    for (std::size_t k = 0; k < size; ++k) {
        window[k] = static_cast<float>(std::sin(step * (static_cast<double>(k) + 0.5)));
    }
}

gaussians::gaussians(random_key key,
                     std::string_view spectrum,
                     std::size_t pairs,
                     link_weights weights,
                     std::size_t whole_pairs)
    : d_key(key),
      d_weights(std::move(weights)),
      d_whole_pairs(whole_pairs),
      d_shapes(remembered(std::string(spectrum),
                          [&] {
                              return std::array{ block_shape(spectrum, block_size(0)),
                                                 block_shape(spectrum, block_size(1)) };
                          })),
      d_first_pair(long_transform),
      d_tails(long_transform + (pairs - 1) * short_transform),
      d_next(pairs)
{
    if (const shared_pool& pool = d_weights.pool) {
        d_pool = *pool ? &**pool
                       : &pool->emplace(d_weights.whole_pair.size() / mixed_together,
                                        pairs,
                                        shape_of(0).bins(),
                                        shape_of(1).bins());
    }
}

void gaussians::generate(std::size_t pair, std::uint64_t index, float* real, float* imag)
{
    if (pair != 0) {
        half_block(pair, index, real, imag);
        return;
    }
    constexpr std::size_t half = long_transform / 2;
    if (const std::uint64_t holder = index * hop / half; d_next[0] != holder + 1) {
        half_block(0, holder, &d_first_pair[0], &d_first_pair[half]);
    }
    std::copy_n(&d_first_pair[index * hop % half], hop, real);
    std::copy_n(&d_first_pair[index * hop % half + half], hop, imag);
}

void gaussians::half_block(std::size_t pair,
                           std::uint64_t index,
                           float* real,
                           float* imag)
{
    if (d_next[pair] != index) {
        std::fill_n(tail(pair), block_size(pair), 0.F);
        add_block(pair, index - 1, real, imag);
    }
    add_block(pair, index, real, imag);
    d_next[pair] = index + 1;
}

float* gaussians::tail(std::size_t pair)
{
    return &d_tails[pair == 0 ? 0 : long_transform + (pair - 1) * short_transform];
}

void gaussians::draw_bins(std::size_t link,
                          std::size_t pair,
                          std::uint64_t index,
                          cfloat* bins) const
{
    const random_key own =
        link == 0 ? d_key[purpose::gaussians] : d_key[purpose::links][link];
    const random_key key = own[pair][index];
    const block_shape& shape = shape_of(pair);
    kernels().noise(key[0].bits(), shape.rms.data(), bins, shape.m);
    kernels().noise(key[1].bits(), &shape.rms[shape.m], bins + shape.m, shape.m + 1);
}

void gaussians::add_block(std::size_t pair, std::uint64_t index, float* real, float* imag)
{
    const kernel_table& kernel = kernels();
    const std::vector<cfloat>& weights =
        pair < d_whole_pairs ? d_weights.whole_pair : d_weights.split_pair;
    const block_shape& shape = shape_of(pair);
    alignas(64) bin_buffer bins;
    if (d_pool == nullptr) {
        draw_bins(d_weights.link, pair, index, as_complex(bins));
    } else {
        const auto draw = [&](std::size_t link, cfloat* out) {
            draw_bins(link, pair, index, out);
        };
        d_pool->mix(
            pair, index, draw, d_weights.link, weights, as_complex(bins), shape.bins());
        // The other links have had their turn since, and have taken over the cache.
        for (std::size_t k = 0; k < block_size(pair); k += slack) {
            hwy::Prefetch(tail(pair) + k);
        }
    }
    alignas(64) std::array<float, 2 * long_transform> samples;
    kernel.inverse_transform(as_complex(bins), shape.m, block_size(pair), samples.data());
    kernel.overlap_add(
        samples.data(), shape.window.data(), block_size(pair), tail(pair), real, imag);
}

} // namespace gr::alphamu::engine
