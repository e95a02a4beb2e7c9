// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "delay_line/moving_path.h"
#include "delay_line/path_groups.h"
#include "engine/sampling/frame.h"

namespace gr::alphamu::multipath {

/*!
 * \brief Sums delayed inputs, times their gains, over some blocks of one tile.
 *
 * A gain that is straight enough over the whole tile becomes lines. Any other gain is
 * added as its frame has it. Inputs that have lines and need no filter wait to be added
 * together. So do filtered copies of the others, where there are many outputs.
 * Each `links` holds one path's frames, from one input to every output.
 */
class tile_mixer
{
public:
    static constexpr std::size_t max_outputs = 8;

    using links = const engine::frame* const*;

    //! It covers n samples from the frames' sample `first` on. Both are whole blocks.
    tile_mixer(std::size_t outputs, std::size_t first, std::size_t n);

    void add(const fractional_delay& path, const past_view& input, links gains);
    void add(const moving_path& path, const past_view& input, links gains);

    //! Path p has its frames at gains + p * stride.
    void add(const path_group& group,
             const std::vector<fractional_delay>& paths,
             const past_view& input,
             links gains,
             std::size_t stride);

    //! Adds what is still waiting, and returns each output's sum.
    const planes* finish();

private:
    gain_lines* next_lines() { return &d_lines[d_terms.size * d_outputs]; }
    void make_room(std::size_t terms);
    output_set straighten(links gains, float scale, gain_lines* lines) const;

    void append(planes x);
    planes append_copy();
    gain_lines* append_filter(const path_group& group, const past_view& input);

    output_set others(output_set some) const { return ~some & ((1U << d_outputs) - 1); }
    void add_curved(delayed x, links gains, output_set outputs);
    void add_rough(const delayed& x, const engine::frame& frame, planes sum);
    bool fuses() const { return d_outputs <= most_fused; }
    const planes* started_sums() { return d_fresh ? finish() : d_sums.data(); }
    planes tile_of(std::size_t number);
    planes scratch() { return tile_of(d_outputs); }

    static constexpr std::size_t max_terms = straight_terms::capacity;
    static constexpr std::size_t max_copies = 8;
    static constexpr std::size_t plane_stride = tile + slack;

    const kernel_table& d_kernel = kernels();
    std::size_t d_outputs;
    std::size_t d_first;
    std::size_t d_size;

    std::array<planes, max_outputs> d_sums;
    bool d_fresh = true; //!< nothing is in the sums yet
    std::size_t d_copies = 0;
    straight_terms d_terms;
    std::array<gain_lines, max_terms * max_outputs> d_lines;

    //! A tile for each output's sum, one for a delayed input, and one for each copy.
    alignas(
        64) std::array<float, 2 * plane_stride*(max_outputs + 1 + max_copies)> d_floats;
};

} // namespace gr::alphamu::multipath
