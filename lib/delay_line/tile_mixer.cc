// SPDX-License-Identifier: GPL-3.0-or-later
#include "delay_line/tile_mixer.h"

#include <cmath>
#include <cstring>

namespace gr::alphamu::multipath {
namespace {

//! The share of a gain by which a line may miss its parabola, going by the sums of their
//! parts' sizes. By their magnitudes that is under 1e-5.
constexpr float line_tolerance = 5e-6F;

float size_of(cfloat value) { return std::abs(value.real()) + std::abs(value.imag()); }

//! Whether lines will do for the tile that begins at the frame's sample `first`.
bool is_straight(const engine::frame& gains, std::size_t first)
{
    if (gains.span < block || first + tile > gains.size ||
        !gains.is_smooth(first, tile)) {
        return false;
    }
    // A line misses by an eighth of the square's coefficient, in units of its own length.
    const auto per_span = static_cast<float>(static_cast<int>(gains.span / block));
    const float most = 8 * line_tolerance * per_span * per_span;
    const engine::parabolas curves = gains.smooth();
    const int bits = __builtin_ctzll(curves.span);
    for (std::size_t k = first >> bits; k << bits < first + tile; ++k) {
        if (size_of(curves.coefficients[k + 2 * curves.stride]) >
            most * size_of(curves.coefficients[k])) {
            return false;
        }
    }
    return true;
}

//! Divides the taps by the largest, which saves a multiplication, and returns that one.
float normalise(delayed& x)
{
    path_taps& taps = x.taps;
    if (taps[3] > taps[2]) {
        std::swap(x.even, x.odd);
        taps = { taps[1], taps[0], taps[3], taps[2], taps[5], taps[4] };
    }
    const float largest = taps[2];
    const float inverse = 1 / largest;
    for (float& tap : taps) {
        tap *= inverse;
    }
    return largest;
}

template <class Input>
Input& append(term_list<Input>& list, const gain_lines* gains)
{
    auto& term = list.terms[list.size++];
    term.gains = gains;
    return term.x;
}

} // namespace

tile_mixer::tile_mixer(std::size_t outputs, std::size_t first, std::size_t n)
    : d_outputs(outputs), d_first(first), d_size(n)
{
    for (std::size_t k = 0; k <= outputs; ++k) {
        d_sums[k] = { &d_floats[2 * k * plane_stride],
                      &d_floats[(2 * k + 1) * plane_stride] };
    }
    for (std::size_t k = 0; k < outputs; ++k) {
        std::fill_n(d_sums[k].real, n, 0.F);
        std::fill_n(d_sums[k].imag, n, 0.F);
    }
}

void tile_mixer::add(const delayed& x, links gains)
{
    const output_set straight = straight_outputs(gains);
    if (straight != 0) {
        gain_lines* lines = new_lines(1);
        float weight = 1;
        if (x.filtered()) {
            weight = normalise(append(d_terms.filtered, lines) = x);
        } else {
            append(d_terms.exact, lines) = x.even;
        }
        add_lines(gains, straight, &weight, 1, lines);
    }
    if (others(straight) != 0) {
        add_curved(x, gains, others(straight));
    }
}

void tile_mixer::add(const moving_path& path, const past_view& input, links gains)
{
    if (path.stands_still()) {
        add(path.still(input), gains);
        return;
    }
    if (!path.drifts()) {
        path.read_each(input, d_first, d_size, scratch());
        add_curved(delayed::exactly(scratch()), gains, others(0));
        return;
    }
    const output_set straight = straight_outputs(gains);
    drifting own;
    drifting* x = &own;
    if (straight != 0) {
        gain_lines* lines = new_lines(1);
        x = &append(d_terms.moving, lines);
        const float weight = 1;
        add_lines(gains, straight, &weight, 1, lines);
    }
    path.drift(input, d_first, d_size, *x);
    if (others(straight) != 0) {
        d_kernel.interpolate_drifting(*x, d_first % tile, d_size, scratch());
        add_curved(delayed::exactly(scratch()), gains, others(straight));
    }
}

void tile_mixer::add(const path_group& group,
                     const std::vector<fractional_delay>& paths,
                     const past_view& input,
                     links gains,
                     std::size_t stride)
{
    if (group.paths.size() == 1) {
        add(paths[group.paths[0]].of(input), gains + group.paths[0] * stride);
        return;
    }
    gain_lines* lines = nullptr;
    for (const std::size_t number : group.paths) {
        const fractional_delay& path = paths[number];
        const links own = gains + number * stride;
        const output_set straight = straight_outputs(own);
        if (straight != 0) {
            if (lines == nullptr) {
                lines = new_lines(group.size);
                for (std::size_t k = 0; k < group.size; ++k) {
                    append(d_terms.exact, lines + k * d_outputs) =
                        input.aged(group.newest + k);
                }
            }
            add_lines(own,
                      straight,
                      path.taps().data(),
                      path.size(),
                      lines + (path.newest() - group.newest) * d_outputs);
        }
        if (others(straight) != 0) {
            add_curved(path.of(input), own, others(straight));
        }
    }
}

const planes* tile_mixer::finish()
{
    if (d_waiting != 0) {
        d_kernel.add_straight(d_terms, d_sums.data(), d_outputs, d_first % tile, d_size);
        d_waiting = d_terms.exact.size = d_terms.filtered.size = d_terms.moving.size = 0;
    }
    return d_sums.data();
}

tile_mixer::output_set tile_mixer::straight_outputs(links gains) const
{
    output_set straight = 0;
    for (std::size_t k = 0; k < d_outputs; ++k) {
        straight |= is_straight(*gains[k], d_first / tile * tile) ? 1U << k : 0;
    }
    return straight;
}

//! Gains of 0 for that many terms, by term and output.
gain_lines* tile_mixer::new_lines(std::size_t terms)
{
    if (d_waiting + terms > max_terms) {
        finish();
    }
    gain_lines* lines = &d_lines[d_waiting * d_outputs];
    std::memset(lines, 0, terms * d_outputs * sizeof(gain_lines));
    d_waiting += terms;
    return lines;
}

//! Adds the gains, times each of n weights, to the lines of n successive terms.
void tile_mixer::add_lines(links gains,
                           output_set straight,
                           const float* weights,
                           std::size_t n,
                           gain_lines* lines) const
{
    for (std::size_t k = 0; k < d_outputs; ++k) {
        if ((straight >> k & 1) != 0) {
            d_kernel.add_lines(gains[k]->smooth(),
                               d_first / tile * tile,
                               weights,
                               n,
                               lines + k,
                               d_outputs);
        }
    }
}

void tile_mixer::add_curved(delayed x, links gains, output_set outputs)
{
    std::array<smooth_link, max_outputs> smooth;
    std::size_t n_smooth = 0;
    std::array<std::size_t, max_outputs> rough;
    std::size_t n_rough = 0;
    for (std::size_t k = 0; k < d_outputs; ++k) {
        if ((outputs >> k & 1) == 0) {
            continue;
        }
        if (gains[k]->is_smooth(d_first, d_size)) {
            smooth[n_smooth++] = { gains[k]->smooth(), d_sums[k] };
        } else {
            rough[n_rough++] = k;
        }
    }
    if (x.filtered() && (n_smooth > 2 || n_rough != 0)) { // it is read more than once
        d_kernel.interpolate(x, d_size, scratch());
        x = delayed::exactly(scratch());
    }
    d_kernel.add_smooth(x, smooth.data(), n_smooth, d_first, d_size);

    for (std::size_t k = 0; k < n_rough; ++k) {
        const engine::frame& frame = *gains[rough[k]];
        const planes sum = d_sums[rough[k]];
        frame.for_runs(
            d_first,
            d_size,
            [&](std::size_t from, std::size_t count) {
                const smooth_link link{ frame.smooth(), sum + (from - d_first) };
                d_kernel.add_smooth(
                    delayed::exactly(x.even + (from - d_first)), &link, 1, from, count);
            },
            [&](std::size_t from, std::size_t count) {
                d_kernel.add_listed(&frame.samples[from],
                                    count,
                                    x.even + (from - d_first),
                                    sum + (from - d_first));
            });
    }
}

} // namespace gr::alphamu::multipath
