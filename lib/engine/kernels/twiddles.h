// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "engine/kernels/kernels.h"

#include <array>

namespace gr::alphamu::engine {

//! The factors of inverse_transform(), which treats its points as up to 256 rows of 16.
struct twiddles {
    static constexpr std::size_t rows = 256;
    static constexpr std::size_t width = 16;

    //! The real parts of exp(2 pi j k n / size) for the columns n, then the imaginary
    //! ones.
    using row = std::array<float, 2 * width>;

    alignas(64) std::array<row, rows> fine{};   //!< size 4096
    alignas(64) std::array<row, width> folds{}; //!< size 16
    std::array<cfloat, rows> coarse{};          //!< exp(2 pi j k / 256)

    static const twiddles& all()
    {
        static const twiddles made;
        return made;
    }

private:
    twiddles()
    {
        const auto root = [](std::size_t k, std::size_t size) {
            return cfloat(std::polar(
                1.0, 2 * pi * static_cast<double>(k) / static_cast<double>(size)));
        };
        const auto fill = [&](row& out, std::size_t k, std::size_t size) {
            for (std::size_t n = 0; n < width; ++n) {
                const cfloat value = root(k * n, size);
                out[n] = value.real();
                out[width + n] = value.imag();
            }
        };
        for (std::size_t k = 0; k < rows; ++k) {
            fill(fine[k], k, long_transform);
            coarse[k] = root(k, rows);
        }
        for (std::size_t k = 0; k < width; ++k) {
            fill(folds[k], k, width);
        }
    }
};

} // namespace gr::alphamu::engine
