// SPDX-License-Identifier: GPL-3.0-or-later
#include "delay_line/tile_mixer.h"

#include <cstring>

namespace gr::alphamu::multipath {

tile_mixer::tile_mixer(std::size_t outputs, std::size_t first, std::size_t n)
    : d_outputs(outputs), d_first(first), d_size(n)
{
    for (std::size_t k = 0; k < outputs; ++k) {
        d_sums[k] = tile_of(k);
    }
}

planes tile_mixer::tile_of(std::size_t number)
{
    float* real = &d_floats[2 * number * plane_stride];
    return { real, real + plane_stride };
}

//! Adds a term whose gains are in next_lines().
void tile_mixer::append(planes x)
{
    d_terms.terms[d_terms.size] = { x, next_lines() };
    ++d_terms.size;
}

//! The same for samples that are yet to be written. It returns their place.
planes tile_mixer::append_copy()
{
    const planes copy = tile_of(d_outputs + 1 + d_copies++);
    append(copy);
    return copy;
}

void tile_mixer::add(const fractional_delay& path, const past_view& input, links gains)
{
    make_room(1);
    gain_lines* lines = next_lines();
    const output_set straight = straighten(gains, fuses() ? path.scale() : 1, lines);
    if (straight != 0 && path.size() == 1) {
        append(input.aged(path.newest()));
    } else if (straight != 0 && fuses()) {
        d_kernel.add_filtered(
            path.scaled(input), lines, started_sums(), d_outputs, d_first % tile, d_size);
    } else if (straight != 0) {
        d_kernel.interpolate(path.of(input), d_size, append_copy());
    }
    if (others(straight) != 0) {
        add_curved(path.of(input), gains, others(straight));
    }
}

void tile_mixer::add(const moving_path& path, const past_view& input, links gains)
{
    if (path.stands_still()) {
        add(path.still(), input, gains);
        return;
    }
    if (!path.drifts()) {
        path.read_each(input, d_first, d_size, scratch());
        add_curved(delayed::exactly(scratch()), gains, others(0));
        return;
    }
    make_room(1);
    gain_lines* lines = next_lines();
    const output_set straight = straighten(gains, 1, lines);
    drifting x;
    path.drift(input, d_first, d_size, x);
    if (others(straight) == 0 && fuses()) {
        d_kernel.add_drifting(
            x, lines, started_sums(), d_outputs, d_first % tile, d_size);
        return;
    }
    const planes copy = straight != 0 ? append_copy() : scratch();
    d_kernel.interpolate_drifting(x, d_first % tile, d_size, copy);
    if (others(straight) != 0) {
        add_curved(delayed::exactly(copy), gains, others(straight));
    }
}

void tile_mixer::add(const path_group& group,
                     const std::vector<fractional_delay>& paths,
                     const past_view& input,
                     links gains,
                     std::size_t stride)
{
    if (group.paths.size() == 1) {
        add(paths[group.paths[0]], input, gains + group.paths[0] * stride);
        return;
    }
    gain_lines* filter = nullptr;
    for (const std::size_t number : group.paths) {
        const fractional_delay& path = paths[number];
        const links own = gains + number * stride;
        std::array<gain_lines, max_outputs> lines;
        const output_set straight = straighten(own, 1, lines.data());
        if (straight != 0) {
            if (filter == nullptr) {
                filter = append_filter(group, input);
            }
            d_kernel.spread(lines.data(),
                            d_outputs,
                            path.taps().data(),
                            path.size(),
                            filter + (path.newest() - group.newest) * d_outputs);
        }
        if (others(straight) != 0) {
            add_curved(path.of(input), own, others(straight));
        }
    }
}

//! Adds a term for each value that the group weighs, and returns their gains, all 0.
gain_lines* tile_mixer::append_filter(const path_group& group, const past_view& input)
{
    make_room(group.size);
    gain_lines* filter = next_lines();
    std::memset(filter, 0, group.size * d_outputs * sizeof(gain_lines));
    for (std::size_t k = 0; k < group.size; ++k) {
        append(input.aged(group.newest + k));
    }
    return filter;
}

const planes* tile_mixer::finish()
{
    if (d_terms.size != 0 || d_fresh) {
        d_kernel.add_straight(
            d_terms, d_sums.data(), d_fresh, d_outputs, d_first % tile, d_size);
        d_fresh = false;
        d_terms.size = d_copies = 0;
    }
    return d_sums.data();
}

void tile_mixer::make_room(std::size_t terms)
{
    if (d_terms.size + terms > max_terms || d_copies == max_copies) {
        finish();
    }
}

output_set tile_mixer::straighten(links gains, float scale, gain_lines* lines) const
{
    if (gains[0]->span <= block) { // such gains are rarely slow enough to be worth a try
        return 0;
    }
    return d_kernel.straighten(gains, d_outputs, d_first / tile * tile, scale, lines);
}

void tile_mixer::add_curved(delayed x, links gains, output_set outputs)
{
    // The terms that wait must not start the sums, since a group's may be incomplete.
    for (std::size_t k = 0; d_fresh && k < d_outputs; ++k) {
        std::fill_n(d_sums[k].real, d_size, 0.F);
        std::fill_n(d_sums[k].imag, d_size, 0.F);
    }
    d_fresh = false;

    std::array<smooth_link, max_outputs> smooth;
    std::size_t n_smooth = 0;
    std::array<std::size_t, max_outputs> rough;
    std::size_t n_rough = 0;
    for (std::size_t k = 0; k < d_outputs; ++k) {
        if ((outputs >> k & 1) == 0) {
            continue;
        }
        if (gains[k]->span >= slack && gains[k]->is_smooth(d_first, d_size)) {
            smooth[n_smooth++] = { gains[k]->smooth(), d_sums[k] };
        } else {
            rough[n_rough++] = k;
        }
    }
    if (x.filtered() && (n_smooth + 1) / 2 + n_rough > 1) { // it is read more than once
        d_kernel.interpolate(x, d_size, scratch());
        x = delayed::exactly(scratch());
    }
    if (n_smooth != 0) {
        d_kernel.add_smooth(x, smooth.data(), n_smooth, d_first, d_size);
    }

    for (std::size_t k = 0; k < n_rough; ++k) {
        add_rough(x, *gains[rough[k]], d_sums[rough[k]]);
    }
}

void tile_mixer::add_rough(const delayed& x, const engine::frame& frame, planes sum)
{
    if (frame.span != 1 && frame.span < slack) { // a vector may hold several parabolas
        alignas(64) std::array<float, 2 * tile> parts;
        auto* listed = reinterpret_cast<cfloat*>(parts.data());
        frame.copy(d_first, d_size, listed);
        d_kernel.add_listed(x, listed, d_size, sum);
        return;
    }
    frame.for_runs(
        d_first,
        d_size,
        [&](std::size_t from, std::size_t count) {
            const smooth_link link{ frame.smooth(), sum + (from - d_first) };
            d_kernel.add_smooth(x + (from - d_first), &link, 1, from, count);
        },
        [&](std::size_t from, std::size_t count) {
            d_kernel.add_listed(x + (from - d_first),
                                &frame.samples[from],
                                count,
                                sum + (from - d_first));
        });
}

} // namespace gr::alphamu::multipath
