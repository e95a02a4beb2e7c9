// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "engine/gaussians/gaussians.h"
#include "engine/gaussians/tone.h"
#include "engine/times.h"
#include "support/raw_floats.h"

#include <array>
#include <vector>

namespace gr::alphamu::engine {

//! Where a stage writes one value per time, and the Gaussian pair that gives the phase.
struct outputs {
    float* value;
    float* real;
    float* imag;

    outputs operator+(std::size_t n) const { return { value + n, real + n, imag + n }; }
};

//! Not filled with anything, since it is made for every batch.
struct output_buffer {
    alignas(64) std::array<float, batch + slack> value;
    std::array<float, batch + slack> real;
    std::array<float, batch + slack> imag;

    outputs all() { return { value.data(), real.data(), imag.data() }; }
};

//! What a reference process is made of.
struct ingredients {
    random_key key;
    std::string_view spectrum;
    link_weights weights = {};
    double dominant = 0; //!< the power of the line of sight
    tone sight{ 0, 0 };
};

/*!
 * The classical reference process of eq. (1): x, the sum of n = 2 mu_ref squared
 * Gaussians, which is Gamma(mu_ref) distributed. One object serves the mixture's two
 * values of n.
 *
 * The first pair gives the phase, and carries the line of sight. For n = 1 the third
 * Gaussian is the reference process, which keeps the envelope independent of the phase.
 *
 * Any time may be asked for, and gives the same value however it was reached; moving
 * forward is the cheap way.
 */
class ALPHAMU_API reference_process
{
public:
    //! Serves n = fewest and n = most, which differ by at most 1. Readers may come back
    //! by `history` grid points from the furthest one read at no cost.
    reference_process(const ingredients& parts,
                      unsigned fewest,
                      unsigned most,
                      std::uint64_t history);

    //! About the bytes that one takes, given the constructor's `most` and `history`.
    static std::size_t bytes(unsigned most, std::uint64_t history);

    void evaluate(unsigned n, const times& when, outputs out);

    //! Adds to each count the number of grid points in [first, first + size) at which x
    //! is below its level.
    void count_below(unsigned n,
                     std::uint64_t first,
                     std::uint64_t size,
                     const std::vector<float>& levels,
                     std::uint32_t* counts);

    //! The track of the one Gaussian by which the two reference processes differ.
    unsigned last_track() const { return d_summed ? 2 : d_components - 1; }

    //! The kernel of that name, for `size` grid intervals from the point `first` on.
    void phase_steps(const phase_rule& rule,
                     std::uint64_t first,
                     std::size_t size,
                     float* out);

    //! The angle of the first pair at a grid point, in turns.
    double pair_turns(std::uint64_t point);

    //! Adds the last Gaussian's B-spline coefficients, from the grid point `first` on.
    void add_last(float weight, std::uint64_t first, std::size_t size, float* sums);

    //! Has the Gaussians ready from grid point `first` to `last`.
    void require(std::uint64_t first, std::uint64_t last);

    //! Does one short step of require(), and returns false if none was left.
    bool step_towards(std::uint64_t first, std::uint64_t last);

    //! Does the share of the work that falls before grid point `point`, one pair at a
    //! time, so that a reader who follows a hop behind never waits for a whole hop.
    void work_until(std::uint64_t point);

private:
    spline_tracks tracks(unsigned n) const;
    float* track(unsigned k) { return &d_rings[k * d_stride]; }
    void generate_pair();
    void store(unsigned component, float* values, std::size_t at);

    unsigned d_components;
    bool d_summed; //!< all but three components are kept as sums of lagged products
    unsigned d_tracks;
    std::size_t d_pairs;
    gaussians d_source;
    double d_amplitude;
    tone d_sight;
    bool d_lone; //!< n = 1 is served
    std::size_t d_length;
    std::size_t d_stride;
    raw_floats d_rings;
    std::vector<std::array<float, 3>> d_last_values;

    std::uint64_t d_first = 0; //!< nothing before this grid point is valid
    std::uint64_t d_hop = 0;   //!< the hop under way
    std::size_t d_pair = 0;    //!< its next pair
};

} // namespace gr::alphamu::engine
