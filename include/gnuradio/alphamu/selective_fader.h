// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/alphamu/api.h>
#include <gnuradio/alphamu/selective_parameters.h>

#include <complex>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <string>

namespace gr::alphamu {

class channel;

/*!
 * \brief A tapped delay line with an independent alpha-mu process on each path.
 *
 *     y[n] = sum over p of g_p[n] x(n - latency() - delay_p * samp_rate)
 *
 * The output does not depend on how the calls cut the stream. Any thread may call any
 * method. Bad values throw std::invalid_argument and change nothing.
 */
class ALPHAMU_API selective_fader
{
public:
    explicit selective_fader(const selective_parameters& values);
    ~selective_fader();
    selective_fader(const selective_fader&) = delete;
    selective_fader& operator=(const selective_fader&) = delete;

    /*!
     * Passes n samples through the channel. `out` may equal `in`. The gains g_p of the
     * first `n_gains` paths go to the arrays that `gains_out` points to.
     */
    void apply(const std::complex<float>* in,
               std::complex<float>* out,
               std::size_t n,
               std::complex<float>* const* gains_out = nullptr,
               std::size_t n_gains = 0);

    //! Writes the next n gains of every path, while silence passes through the delay
    //! line.
    void gains(std::complex<float>* const* out, std::size_t n);

    //! The same, without computing them.
    void skip(std::uint64_t n);

    //! Starts over, as a new channel with the present parameters and seed would.
    void reset();

    /*!
     * Applies all the changes from the next output sample on, or none of them. A new mu
     * does not hold up another thread's apply() while it is prepared.
     */
    void update(const selective_changes& wanted);

    //! The present parameters. The seed is always filled in.
    selective_parameters values() const;

    //! Samples passed since construction or reset().
    std::uint64_t position() const;

    //! Samples by which the output lags on a path of no delay. It never changes.
    static unsigned latency();

    //! All that the stream so far has left behind, for restore().
    std::string state();

    //! Goes on from the state() of a fader with the same values(), of the same release.
    void restore(const std::string& state);

private:
    std::unique_ptr<channel> d_channel;
};

} // namespace gr::alphamu
