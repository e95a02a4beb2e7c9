// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/alphamu/basic_fader.h>
#include <gnuradio/alphamu/mimo_parameters.h>

namespace gr::alphamu {

/*!
 * \brief The channel of mimo_channel_cc, without a flowgraph.
 *
 *     y_r[n] = sum over t and p of g_rtp[n] x_t(n - latency() - delay_p * samp_rate)
 *
 * Its methods are those of selective_fader, with an array for each antenna. Gains are
 * listed by receiver r, then transmitter t, then path p.
 */
class ALPHAMU_API mimo_fader : public basic_fader
{
public:
    /*!
     * A `reciprocal` fader is the way back through the same gains, as in TDD: apply()
     * takes n_rx signals and writes n_tx, with noise of their own. All its other methods
     * describe the way there.
     */
    explicit mimo_fader(const mimo_parameters& values, bool reciprocal = false);

    //! An output may be the same array as an input.
    void apply(const std::complex<float>* const* in,
               std::complex<float>* const* out,
               std::size_t n,
               std::complex<float>* const* gains_out = nullptr,
               std::size_t n_gains = 0);

    void gains(std::complex<float>* const* out, std::size_t n, std::uint64_t step = 1);
    void update(const selective_changes& wanted);
    mimo_parameters values() const;
    bool is_reciprocal() const;

    //! 0 if the channel is flat.
    unsigned latency() const;

    //! The mean of one link's gain times the conjugate of another's, summed over the
    //! paths, before the track and the shadowing. Links go by receiver, then transmitter.
    matrix link_covariance() const;
};

} // namespace gr::alphamu
