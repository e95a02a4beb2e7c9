// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/alphamu/api.h>
#include <gnuradio/alphamu/selective_parameters.h>

#include <complex>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <string>
#include <vector>

namespace gr::alphamu {

class channel;

/*!
 * \brief What fader, selective_fader and mimo_fader have in common.
 *
 * Every method that gives or drops samples advances one stream, and the output does not
 * depend on how the calls cut it. Any thread may call any method. Bad values throw
 * std::invalid_argument and change nothing.
 */
class ALPHAMU_API basic_fader
{
public:
    basic_fader(const basic_fader&) = delete;
    basic_fader& operator=(const basic_fader&) = delete;

    /*!
     * Writes the sum over the paths of g_p exp(-j 2 pi f delay_p) at every `step`-th
     * sample, n times, while n * step samples of silence pass. The latency is left out.
     * `out` has an array for each link, by receiver and then transmitter, and each array
     * gets n rows with a value for each of the `frequencies`.
     */
    void frequency_response(const std::vector<double>& frequencies,
                            std::complex<float>* const* out,
                            std::size_t n,
                            std::uint64_t step = 1);

    //! Lets n samples of silence pass, without computing them.
    void skip(std::uint64_t n);

    //! The most samples that one call can skip or step over now.
    std::uint64_t longest_skip() const;

    //! Starts over, as a new fader with the present parameters and seed would.
    void reset();

    //! Does the slow part of an update that will come about n samples from now, so that
    //! it does not hold up the stream then. The samples are the same without this call.
    void prepare(const selective_changes& coming, std::uint64_t n);

    //! Samples passed since construction or reset().
    std::uint64_t position() const;

    //! The mean power gain of one link, before the track and the shadowing.
    double mean_gain_db() const;

    //! The live parameters and all that the stream so far has left behind, for restore().
    std::string state();

    //! Goes on from the state() of a fader of the same release, which may differ from
    //! this one only in its live parameters.
    void restore(const std::string& state);

protected:
    explicit basic_fader(std::unique_ptr<channel> made);
    ~basic_fader();

    std::unique_ptr<channel> d_channel;
};

} // namespace gr::alphamu
