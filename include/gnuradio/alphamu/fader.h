// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/alphamu/api.h>
#include <gnuradio/alphamu/parameters.h>

#include <complex>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <string>

namespace gr::alphamu {

class channel;

/*!
 * \brief One alpha-mu fading process, without a flowgraph.
 *
 * gains(), envelope(), apply() and skip() all advance the same stream, and the output
 * does not depend on how the calls cut it. Any thread may call any method. Bad values
 * throw std::invalid_argument and change nothing.
 */
class ALPHAMU_API fader
{
public:
    //! Processes that differ in seed or in path are independent.
    explicit fader(const parameters& values, std::uint32_t path = 0);
    ~fader();
    fader(const fader&) = delete;
    fader& operator=(const fader&) = delete;

    //! Writes the next n complex gains.
    void gains(std::complex<float>* out, std::size_t n);

    //! Writes the magnitudes of the next n gains.
    void envelope(float* out, std::size_t n);

    //! Multiplies n samples by the next n gains, and adds any noise. `out` may equal
    //! `in`.
    void apply(const std::complex<float>* in,
               std::complex<float>* out,
               std::size_t n,
               std::complex<float>* gains_out = nullptr);

    //! Drops the next n gains.
    void skip(std::uint64_t n);

    //! Starts over, as a new fader with the present parameters and seed would.
    void reset();

    //! Applies all the changes from the next sample on, or none of them. Once the stream
    //! has begun, a new shape or scale fades in over 2048 samples.
    void update(const changes& wanted);

    //! The present parameters. The seed is always filled in.
    parameters values() const;

    //! Samples produced or skipped since construction or reset().
    std::uint64_t position() const;

    //! All that the stream so far has left behind, for restore().
    std::string state();

    //! Goes on from the state() of a fader with the same values(), of the same release.
    void restore(const std::string& state);

private:
    std::unique_ptr<channel> d_channel;
};

} // namespace gr::alphamu
