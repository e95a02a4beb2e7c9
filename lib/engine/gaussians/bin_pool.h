// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "engine/kernels/kernels.h"
#include "support/raw_floats.h"

#include <algorithm>
#include <array>
#include <mutex>
#include <utility>
#include <vector>

namespace gr::alphamu::engine {

/*!
 * The random spectra of all links of one path, which each correlated link sums with its
 * own weights. The first link that needs a block draws it for the others, and the first
 * of each group of `mixed_together` links sums it for that group.
 *
 * It keeps four blocks of each pair, so it saves work while the links keep in step. The
 * sums do not depend on what it holds, nor on the threads that ask.
 */
class bin_pool
{
public:
    static constexpr std::size_t kept = 4;

    //! The first pair's blocks have `first_size` bins, and the others' `other_size`.
    bin_pool(std::size_t links,
             std::size_t pairs,
             std::size_t first_size,
             std::size_t other_size)
        : d_links(links),
          d_first_stride(stride_for(first_size)),
          d_other_stride(stride_for(other_size)),
          d_bins(rows() * (d_first_stride + (pairs - 1) * d_other_stride)),
          d_shelves(pairs)
    {
    }

    //! Writes one link's weighted sum of n bins. `weights` are those of its whole group,
    //! and draw(link, bins) gives any link's own bins.
    template <class Draw>
    void mix(std::size_t pair,
             std::uint64_t block,
             const Draw& draw,
             std::size_t link,
             const std::vector<cfloat>& weights,
             cfloat* out,
             std::size_t n)
    {
        const std::size_t stride = pair == 0 ? d_first_stride : d_other_stride;
        const std::size_t before = pair == 0 ? 0 : d_first_stride + (pair - 1) * stride;
        float* sums = &d_bins[rows() * before];
        float* drawn = sums + (mixed_together + block % kept * d_links) * stride;
        shelf& held = d_shelves[pair];
        const std::lock_guard lock(held.in_use);
        if (std::exchange(held.blocks[block % kept], block) != block) {
            for (std::size_t each = 0; each < d_links; ++each) {
                draw(each, reinterpret_cast<cfloat*>(drawn + each * stride));
            }
        }
        if (const std::pair wanted(block, link / mixed_together);
            std::exchange(held.summed, wanted) != wanted) {
            kernels().mix_rows(drawn, stride, weights.data(), d_links, sums, n);
        }
        std::copy_n(sums + link % mixed_together * stride,
                    2 * (n + slack),
                    reinterpret_cast<float*>(out));
    }

private:
    //! What one pair's rows hold.
    struct shelf {
        std::mutex in_use;
        std::array<std::uint64_t, kept> blocks{};
        std::pair<std::uint64_t, std::size_t> summed; //!< a block, and a group of links
    };

    std::size_t rows() const { return mixed_together + kept * d_links; }

    //! In floats, with slack, and in whole vectors.
    static std::size_t stride_for(std::size_t bins)
    {
        return 2 * (bins / slack + 2) * slack;
    }

    std::size_t d_links;
    std::size_t d_first_stride;
    std::size_t d_other_stride;
    raw_floats d_bins;
    std::vector<shelf> d_shelves;
};

} // namespace gr::alphamu::engine
