// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "engine/kernels/kernels.h"

//! The loops of tracks, shadowing and frequency responses.
namespace gr::alphamu::motion {

using engine::cfloat;
using engine::slack;

//! A complex factor over the samples k of a run:
//! (amplitude + slope k) 2^(level0 + level1 k + level2 k^2), turned by turns + step k +
//! chirp k^2.
struct factor_run {
    //! Floats and 32-bit turns are exact enough for this many samples.
    static constexpr std::size_t longest = 512;

    float amplitude = 1;
    float slope = 0;
    float level0 = 0;
    float level1 = 0;
    float level2 = 0;
    std::uint32_t turns = 0; //!< in 2^-32 turns
    std::uint32_t step = 0;  //!< likewise
    float chirp = 0;         //!< in turns
};

//! Gains at some frequencies, for rows of path gains that share their delays.
struct response_job {
    static constexpr std::size_t most_frequencies = 64;
    static constexpr std::size_t most_paths = 128;

    const double* frequencies;
    std::size_t n_frequencies;
    const double* delays;
    std::size_t paths;
    const cfloat* gains; //!< row after row
    cfloat* const* out;  //!< one for each row
    std::size_t rows;
    std::size_t first; //!< where in each of `out` these frequencies go
};

struct kernel_table {
    //! Writes n factors, in whole vectors.
    void (*factors)(const factor_run& run, std::size_t n, cfloat* out);

    //! Exactly as many as the job has: the sums of gain * exp(-2 pi j frequency delay).
    void (*respond)(const response_job& job);
};

//! The kernels for the best instruction set that this CPU has.
const kernel_table& kernels();

} // namespace gr::alphamu::motion
