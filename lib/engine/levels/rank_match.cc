// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/alphamu/rank_match.h>

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <string>
#include <utility>

namespace gr::alphamu {
namespace {

void refuse_nan(const std::string& name, const std::vector<double>& values)
{
    const auto nan = std::find_if(
        values.begin(), values.end(), [](double v) { return std::isnan(v); });
    if (nan != values.end()) {
        throw std::invalid_argument(name + " has a NaN, which has no rank, at index " +
                                    std::to_string(nan - values.begin()));
    }
}

} // namespace

std::vector<double> rank_match(const std::vector<double>& reference,
                               std::vector<double> samples)
{
    if (reference.size() != samples.size()) {
        throw std::invalid_argument(
            "reference and samples must have the same length, got " +
            std::to_string(reference.size()) + " and " + std::to_string(samples.size()));
    }
    refuse_nan("reference", reference);
    refuse_nan("samples", samples);

    std::vector<std::pair<double, std::size_t>> order(reference.size());
    for (std::size_t k = 0; k < order.size(); ++k) {
        order[k] = { reference[k], k };
    }
    std::sort(order.begin(), order.end());
    std::sort(samples.begin(), samples.end());

    std::vector<double> matched(samples.size());
    for (std::size_t rank = 0; rank < order.size(); ++rank) {
        matched[order[rank].second] = samples[rank];
    }
    return matched;
}

} // namespace gr::alphamu
