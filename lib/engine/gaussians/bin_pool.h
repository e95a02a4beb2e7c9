// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "engine/kernels/kernels.h"
#include "support/raw_floats.h"

#include <mutex>
#include <vector>

namespace gr::alphamu::engine {

/*!
 * The random spectra of all links of one path, which each correlated link sums with its
 * own weights. The first link that needs a block draws it for the others.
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
          d_bins(kept * links * (d_first_stride + (pairs - 1) * d_other_stride)),
          d_slots(kept * pairs)
    {
    }

    //! Writes the weighted sum of n bins over the links. draw(link, bins) gives a link's.
    template <class Draw>
    void mix(std::size_t pair,
             std::uint64_t block,
             const Draw& draw,
             const std::vector<cfloat>& weights,
             cfloat* out,
             std::size_t n)
    {
        const std::size_t stride = pair == 0 ? d_first_stride : d_other_stride;
        const std::size_t before = pair == 0 ? 0 : d_first_stride + (pair - 1) * stride;
        float* rows = &d_bins[d_links * (kept * before + block % kept * stride)];
        slot& held = d_slots[kept * pair + block % kept];
        const std::lock_guard lock(held.in_use);
        for (std::size_t link = 0; link < d_links && held.block != block; ++link) {
            draw(link, reinterpret_cast<cfloat*>(rows + link * stride));
        }
        held.block = block;
        kernels().mix_rows(rows, stride, weights.data(), d_links, out, n);
    }

private:
    struct slot {
        std::mutex in_use;
        std::uint64_t block = 0;
    };

    //! In floats, with slack, and in whole vectors.
    static std::size_t stride_for(std::size_t bins)
    {
        return 2 * (bins / slack + 2) * slack;
    }

    std::size_t d_links;
    std::size_t d_first_stride;
    std::size_t d_other_stride;
    raw_floats d_bins;
    std::vector<slot> d_slots;
};

} // namespace gr::alphamu::engine
