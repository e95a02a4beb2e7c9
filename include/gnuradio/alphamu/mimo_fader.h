// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/alphamu/api.h>
#include <gnuradio/alphamu/mimo_parameters.h>

#include <complex>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <string>

namespace gr::alphamu {

class channel;

/*!
 * \brief The channel of mimo_channel_cc, without a flowgraph.
 *
 *     y_r[n] = sum over t and p of g_rtp[n] x_t(n - latency() - delay_p * samp_rate)
 *
 * Its methods are those of selective_fader, with an array for each antenna. Gains are
 * listed by receiver r, then transmitter t, then path p.
 */
class ALPHAMU_API mimo_fader
{
public:
    explicit mimo_fader(const mimo_parameters& values);
    ~mimo_fader();
    mimo_fader(const mimo_fader&) = delete;
    mimo_fader& operator=(const mimo_fader&) = delete;

    //! An output may be the same array as an input.
    void apply(const std::complex<float>* const* in,
               std::complex<float>* const* out,
               std::size_t n,
               std::complex<float>* const* gains_out = nullptr,
               std::size_t n_gains = 0);

    void gains(std::complex<float>* const* out, std::size_t n);
    void skip(std::uint64_t n);
    void reset();
    void update(const selective_changes& wanted);
    mimo_parameters values() const;
    std::uint64_t position() const;

    //! 0 if the channel is flat.
    unsigned latency() const;

    //! All that the stream so far has left behind, for restore().
    std::string state();

    //! Goes on from the state() of a fader with the same values(), of the same release.
    void restore(const std::string& state);

private:
    std::unique_ptr<channel> d_channel;
};

} // namespace gr::alphamu
