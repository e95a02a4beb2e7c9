// SPDX-License-Identifier: GPL-3.0-or-later
#include "engine/gaussians/reference_process.h"

namespace gr::alphamu::engine {
namespace {

constexpr std::size_t hop = gaussians::hop;

// A sum of any number of squared splines needs only four tracks of lagged products. With
// the phase pair and the one Gaussian by which the two reference processes differ, that
// is seven, so memory and the cost per sample stop growing with mu there.
constexpr unsigned separate_tracks = 3;
static_assert(max_tracks == separate_tracks + 4);

//! How far a restart goes back, for readers that look a little behind their first time.
constexpr std::uint64_t restart_margin = 160;

//! A shorter leap ahead is worked through, which keeps the past.
constexpr std::uint64_t longest_leap = 8 * hop;

std::size_t ring_length(std::uint64_t history)
{
    std::size_t length = hop;
    while (length < history + 2 * longest_leap) {
        length *= 2;
    }
    return length;
}

} // namespace

reference_process::reference_process(const ingredients& parts,
                                     unsigned fewest,
                                     unsigned most,
                                     std::uint64_t history)
    : d_components(fewest == 1 ? 3 : most),
      d_summed(d_components > max_tracks),
      d_tracks(std::min(d_components, max_tracks)),
      d_pairs((d_components + 1) / 2),
      d_source(
          parts.key, parts.spectrum, d_pairs, parts.weights, std::max(fewest / 2, 1U)),
      d_amplitude(std::sqrt(parts.dominant)),
      d_sight(parts.sight),
      d_lone(fewest == 1),
      d_length(ring_length(history)),
      d_stride(d_length + 2 * slack),
      d_rings(d_tracks * d_stride),
      d_last_values(d_components)
{
}

std::size_t reference_process::bytes(unsigned most, std::uint64_t history)
{
    return sizeof(float) * (std::clamp(most, 2U, max_tracks) * ring_length(history) +
                            2 * long_transform + most / 2 * short_transform);
}

spline_tracks reference_process::tracks(unsigned n) const
{
    spline_tracks view{
        &d_rings[0],      d_stride, static_cast<std::uint32_t>(d_length - 1),
        n == 1 ? 2U : 0U, n,        nullptr
    };
    if (d_summed) {
        view.count = separate_tracks - (d_components - n);
        view.lagged = &d_rings[separate_tracks * d_stride];
    }
    return view;
}

void reference_process::evaluate(unsigned n, const times& when, outputs out)
{
    require(when.front().whole, when.back().whole);
    kernels().squares_at(tracks(n),
                         static_cast<std::uint32_t>(when.start.whole),
                         static_cast<float>(when.start.fraction()),
                         when.offsets,
                         when.size,
                         out.value,
                         out.real,
                         out.imag);
}

void reference_process::count_below(unsigned n,
                                    std::uint64_t first,
                                    std::uint64_t size,
                                    const std::vector<float>& levels,
                                    std::uint32_t* counts)
{
    const kernel_table& kernel = kernels();
    for (std::uint64_t at = first; at < first + size; at += hop) {
        const std::size_t piece = std::min<std::uint64_t>(hop, first + size - at);
        require(at, at + piece - 1);
        alignas(64) std::array<float, hop + slack> values;
        float* x = values.data();
        kernel.squares_on_grid(tracks(n), static_cast<std::uint32_t>(at), piece, x);
        kernel.count_below(x, piece, levels.data(), counts, levels.size());
    }
}

void reference_process::phase_steps(const phase_rule& rule,
                                    std::uint64_t first,
                                    std::size_t size,
                                    float* out)
{
    require(first, first + size - 1);
    kernels().phase_steps(
        tracks(d_components - 1), rule, static_cast<std::uint32_t>(first), size, out);
}

double reference_process::pair_turns(std::uint64_t point)
{
    require(point, point);
    const auto value = [&](unsigned k) {
        const float* c = track(k) + (point & (d_length - 1));
        return c[0] + 4.0 * c[1] + c[2];
    };
    return turns_of(value(0), value(1));
}

void reference_process::add_last(float weight,
                                 std::uint64_t first,
                                 std::size_t size,
                                 float* sums)
{
    require(first, first + size - 1);
    const float* ring = track(last_track());
    for (std::size_t k = 0; k < size; ++k) {
        sums[k] += weight * ring[(first + k) & (d_length - 1)];
    }
}

void reference_process::require(std::uint64_t first, std::uint64_t last)
{
    while (step_towards(first, last)) {
    }
}

bool reference_process::step_towards(std::uint64_t first, std::uint64_t last)
{
    // A time reads four coefficients, and may round into either neighbouring interval.
    first -= 1;
    last += 4;
    const bool overwritten = first < d_first || first + d_length < (d_hop + 1) * hop;
    if (overwritten || first >= d_hop * hop + longest_leap) {
        d_hop = (first - restart_margin) / hop;
        d_first = d_hop * hop;
        d_pair = 0;
    }
    if (d_hop * hop > last) {
        return false;
    }
    generate_pair();
    return true;
}

void reference_process::work_until(std::uint64_t point)
{
    const std::size_t pairs = point % hop * d_pairs / hop;
    while (d_hop < point / hop || (d_hop == point / hop && d_pair < pairs)) {
        generate_pair();
    }
}

void reference_process::generate_pair()
{
    const std::size_t at = d_hop * hop % d_length;
    if (d_pair == 0 && d_summed) {
        for (unsigned k = separate_tracks; k < max_tracks; ++k) {
            std::fill_n(track(k) + at, hop, 0.F);
        }
    }

    alignas(64) std::array<float, 2 * (slack + hop)> scratch;
    float* real = &scratch[slack];
    float* imag = real + hop + slack;
    d_source.generate(d_pair, d_hop, real, imag);
    if (d_amplitude != 0 && d_pair == 0) {
        d_sight.add_to_coefficients(d_amplitude, d_hop * hop, hop, real, imag);
    } else if (d_amplitude != 0 && d_lone) { // one Gaussian can hold only a still one
        std::for_each(
            real, real + hop, [&](float& c) { c += static_cast<float>(d_amplitude); });
    }
    const auto component = static_cast<unsigned>(2 * d_pair);
    store(component, real, at);
    if (component + 1 < d_components) {
        store(component + 1, imag, at);
    }

    if (++d_pair == d_pairs) {
        for (unsigned k = 0; k < d_tracks; ++k) {
            // Readers give what follows the hop a weight of 0, so it must be finite.
            std::fill_n(track(k) + at + hop, 2 * slack, 0.F);
            if (at == 0) {
                std::copy_n(track(k), 2 * slack, track(k) + d_length);
            }
        }
        d_pair = 0;
        ++d_hop;
    }
}

void reference_process::store(unsigned component, float* values, std::size_t at)
{
    if (!d_summed || component < 2) {
        std::copy_n(values, hop, track(component) + at);
    } else if (component + 1 == d_components) {
        std::copy_n(values, hop, track(2) + at);
    } else {
        std::array<float, 3>& last = d_last_values[component];
        std::copy(last.begin(), last.end(), values - last.size());
        kernels().add_lagged(values, track(separate_tracks) + at, d_stride, hop);
        std::copy_n(values + hop - last.size(), last.size(), last.begin());
    }
}

} // namespace gr::alphamu::engine
