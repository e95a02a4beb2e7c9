// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/alphamu/basic_fader.h>
#include <gnuradio/alphamu/selective_parameters.h>

namespace gr::alphamu {

/*!
 * \brief A tapped delay line with an independent alpha-mu process on each path.
 *
 *     y[n] = sum over p of g_p[n] x(n - latency() - delay_p * samp_rate)
 */
class ALPHAMU_API selective_fader : public basic_fader
{
public:
    explicit selective_fader(const selective_parameters& values);

    /*!
     * Passes n samples through the channel. `out` may equal `in`. The gains g_p of the
     * first `n_gains` paths go to the arrays that `gains_out` points to.
     */
    void apply(const std::complex<float>* in,
               std::complex<float>* out,
               std::size_t n,
               std::complex<float>* const* gains_out = nullptr,
               std::size_t n_gains = 0);

    //! Writes every `step`-th gain of each path, n of them, while n * step samples of
    //! silence pass through the delay line.
    void gains(std::complex<float>* const* out, std::size_t n, std::uint64_t step = 1);

    /*!
     * Applies all the changes from the next output sample on, or none of them. A new mu
     * does not hold up another thread's apply() while it is prepared.
     */
    void update(const selective_changes& wanted);

    //! The present parameters. The seed is always filled in.
    selective_parameters values() const;

    //! Samples by which the output lags on a path of no delay. It never changes.
    static unsigned latency();
};

} // namespace gr::alphamu
