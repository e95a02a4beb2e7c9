// SPDX-License-Identifier: GPL-3.0-or-later
#include "engine/gaussians/gaussians.h"

#include "engine/gaussians/spectrum.h"
#include "support/remembered.h"

#include <array>
#include <string>

namespace gr::alphamu::engine {
namespace {

//! The Gaussian spectrum is the widest, at three times the Doppler shift.
using bin_buffer = std::array<float, 2 * (6 * gaussians::block_periods + 1 + slack)>;

cfloat* as_complex(bin_buffer& bins) { return reinterpret_cast<cfloat*>(bins.data()); }

const std::array<float, gaussians::block>& sine_window()
{
    static const auto window = [] {
        std::array<float, gaussians::block> values{};
        const double step = std::acos(-1.0) / gaussians::block;
        for (std::size_t k = 0; k < values.size(); ++k) {
            values[k] =
                static_cast<float>(std::sin(step * (static_cast<double>(k) + 0.5)));
        }
        return values;
    }();
    return window;
}

} // namespace

gaussians::gaussians(random_key key,
                     std::string_view spectrum,
                     std::size_t pairs,
                     link_weights weights)
    : d_key(key),
      d_weights(std::move(weights)),
      d_rms(remembered(std::string(spectrum),
                       [&] { return spectrum_bins(spectrum, block_periods); })),
      d_highest_bin(d_rms.size() / 2),
      d_tails(pairs * block),
      d_next(pairs)
{
    d_rms.resize(d_rms.size() + slack);
}

void gaussians::generate(std::size_t pair, std::uint64_t index, float* real, float* imag)
{
    if (d_next[pair] != index) {
        add_block(pair, index - 1, real, imag);
    }
    add_block(pair, index, real, imag);
    d_next[pair] = index + 1;
}

void gaussians::draw_bins(std::size_t link,
                          std::size_t pair,
                          std::uint64_t index,
                          cfloat* bins) const
{
    const random_key own =
        link == 0 ? d_key[purpose::gaussians] : d_key[purpose::links][link];
    const random_key key = own[pair][index];
    const std::size_t m = d_highest_bin;
    kernels().noise(key[0].bits(), d_rms.data(), bins, m);
    kernels().noise(key[1].bits(), d_rms.data() + m, bins + m, m + 1);
}

void gaussians::add_block(std::size_t pair, std::uint64_t index, float* real, float* imag)
{
    const kernel_table& kernel = kernels();
    const std::vector<cfloat>& weights =
        pair == 0 ? d_weights.first_pair : d_weights.other_pairs;
    const std::size_t size = 2 * d_highest_bin + 1;
    alignas(64) bin_buffer bins;
    if (weights.back() == 1.F) { // the squares add to 1, so the other weights are 0
        draw_bins(weights.size() - 1, pair, index, as_complex(bins));
    } else {
        std::fill_n(as_complex(bins), size, 0);
        for (std::size_t link = 0; link < weights.size(); ++link) {
            alignas(64) bin_buffer own;
            draw_bins(link, pair, index, as_complex(own));
            kernel.add_scaled(weights[link], own.data(), bins.data(), size);
        }
    }
    alignas(64) std::array<float, 2 * block> samples;
    kernel.inverse_transform(as_complex(bins), d_highest_bin, samples.data());
    kernel.overlap_add(
        samples.data(), sine_window().data(), &d_tails[pair * block], real, imag);
}

} // namespace gr::alphamu::engine
