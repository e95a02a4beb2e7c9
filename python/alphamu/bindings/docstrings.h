// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <string>

//! The parts of the docstrings that several classes share.
namespace gr::alphamu::python {

//! A docstring in the form from which Python's inspect.signature() reads a signature.
inline std::string
signed_doc(const std::string& name, const std::string& arguments, const std::string& text)
{
    return name + "(" + arguments + ")\n--\n\n" + text;
}

constexpr const char* option_arguments =
    "r_hat=None, seed=0, method='rank', phase='uniform', mixture='stream', "
    "window=2048, spectrum='jakes'";

constexpr const char* parameters_doc = R"(

Parameters
----------
alpha : float
    Nonlinearity, 0.1 to 50. (alpha, mu) = (2, 1) is Rayleigh fading.
mu : float
    Number of multipath clusters, any real value from 0.05 to 200.
doppler : float
    Maximum Doppler shift in the unit of samp_rate, 0 to samp_rate / 2.
    At 0 the gain is one random constant.
samp_rate : float
    Sample rate.
r_hat : float or None
    The alpha-root mean of the envelope, E[R**alpha] ** (1 / alpha).
    None holds the mean power at 1.
seed : int or None
    0 to 2**64 - 1. None draws a seed, which seed() returns.
method : {'rank', 'inverse', 'classical', 'exact'}
    Rank matching; the same map in closed form; a sum of 2 mu squared
    Gaussians (half-integer mu only); or the true crossing rate for real mu.
phase : {'uniform', 'none'}
    'none' makes the gain real and non-negative.
mixture : {'stream', 'once'}
    Whether the reference process is redrawn as it runs, or once per seed.
window : int
    Length of a rank-matching block in Doppler periods.
spectrum : {'jakes', 'flat', 'gaussian'}
    Doppler spectrum. For 'gaussian', doppler is 2 sigma of the power spectrum.)";

constexpr const char* paths_doc = R"(
profile : str
    One of profile_names(), in any letter case. Or give the next two.
delays : sequence of float
    Delay of each path in seconds: up to 128 paths and 65536 samples.
powers_db : sequence of float
    Mean power of each path in dB, -200 to 60.
normalize : bool
    Whether the powers are scaled to add up to 1.

alpha and mu are one value or one per path. r_hat holds for each path's process
before that is scaled to the path's power.)";

constexpr const char* errors_doc = R"(

A bad value, here or in a setter, raises ValueError and changes nothing.)";

} // namespace gr::alphamu::python
