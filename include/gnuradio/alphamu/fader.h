// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/alphamu/basic_fader.h>
#include <gnuradio/alphamu/parameters.h>

namespace gr::alphamu {

//! One alpha-mu fading process, without a flowgraph.
class ALPHAMU_API fader : public basic_fader
{
public:
    //! Processes that differ in seed or in path are independent.
    explicit fader(const parameters& values, std::uint32_t path = 0);

    //! Writes every `step`-th complex gain, n of them, and moves on by n * step samples.
    void gains(std::complex<float>* out, std::size_t n, std::uint64_t step = 1);

    //! Writes the magnitudes of the next n gains.
    void envelope(float* out, std::size_t n);

    //! Multiplies n samples by the next n gains, and adds any noise. `out` may equal
    //! `in`.
    void apply(const std::complex<float>* in,
               std::complex<float>* out,
               std::size_t n,
               std::complex<float>* gains_out = nullptr);

    //! Applies all the changes from the next sample on, or none of them. Once the stream
    //! has begun, a new shape or scale fades in over 2048 samples.
    void update(const changes& wanted);

    //! The present parameters. The seed is always filled in.
    parameters values() const;
};

} // namespace gr::alphamu
