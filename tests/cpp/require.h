// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <algorithm>
#include <cmath>
#include <complex>
#include <cstdio>
#include <cstdlib>
#include <random>
#include <vector>

inline void require(bool holds, const char* what)
{
    if (!holds) {
        std::fprintf(stderr, "failed: %s\n", what);
        std::abort();
    }
}

inline bool all_finite(const std::vector<std::complex<float>>& samples)
{
    return std::all_of(samples.begin(), samples.end(), [](std::complex<float> h) {
        return std::isfinite(h.real()) && std::isfinite(h.imag());
    });
}

template <class T>
T pick(std::mt19937_64& random, std::initializer_list<T> values)
{
    return values.begin()[random() % values.size()];
}
