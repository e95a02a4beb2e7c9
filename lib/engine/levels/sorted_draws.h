// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "engine/random.h"

#include <algorithm>
#include <vector>

namespace gr::alphamu::engine {

/*!
 * The order statistics of n independent uniform draws, at about every 64th rank.
 *
 * The gaps between sorted uniform draws are exponential variables over their sum, so
 * a run of k gaps is one Gamma(k) draw. That is the same in distribution as drawing all
 * n and sorting them.
 */
class sorted_draws
{
public:
    explicit sorted_draws(std::uint64_t n)
        : d_gaps(static_cast<double>(n + 1)),
          d_sums(std::max<std::uint64_t>(n / 64, std::min<std::uint64_t>(n, 64)) + 1)
    {
    }

    void draw(random_key key)
    {
        random_stream random(key);
        for (std::size_t k = 1; k < d_sums.size(); ++k) {
            d_sums[k] = d_sums[k - 1] + random.gamma(spacing());
        }
    }

    //! log(u / (1 - u)) of the draw at a rank strictly between 0 and n + 1.
    double log_odds(double rank) const
    {
        const double place = rank / spacing();
        const auto k = static_cast<std::size_t>(place);
        const double sum =
            d_sums[k] + (place - static_cast<double>(k)) * (d_sums[k + 1] - d_sums[k]);
        return std::log(sum / (d_sums.back() - sum));
    }

private:
    double spacing() const { return d_gaps / static_cast<double>(d_sums.size() - 1); }

    double d_gaps;
    std::vector<double> d_sums;
};

} // namespace gr::alphamu::engine
