// SPDX-License-Identifier: GPL-3.0-or-later
#include "delay_line/path_groups.h"

#include <algorithm>
#include <numeric>

namespace gr::alphamu::multipath {
namespace {

//! Roughly the half cycles that a group takes for one vector of samples.
std::size_t cost(std::size_t paths, std::size_t values, std::size_t outputs)
{
    const std::size_t per_value = 6 * outputs;
    const std::size_t real_filter = 14;
    if (paths == 1) {
        return per_value + (values == 1 ? 0 : real_filter);
    }
    return values * per_value + paths * outputs;
}

} // namespace

std::vector<path_group> cheapest_groups(const std::vector<fractional_delay>& paths,
                                        std::size_t outputs)
{
    std::vector<std::size_t> order(paths.size());
    std::iota(order.begin(), order.end(), 0);
    std::stable_sort(order.begin(), order.end(), [&](std::size_t a, std::size_t b) {
        return paths[a].newest() < paths[b].newest();
    });

    // best[k] is the cheapest way to group the paths from number k on, in that order.
    struct choice {
        std::size_t cost;
        std::size_t end; //!< of its first group
        std::size_t values;
    };
    std::vector<choice> best(order.size() + 1);
    for (std::size_t first = order.size(); first-- != 0;) {
        const std::size_t newest = paths[order[first]].newest();
        std::size_t values = 0;
        for (std::size_t end = first + 1; end <= order.size(); ++end) {
            const fractional_delay& last = paths[order[end - 1]];
            // A value that no path weighs would still pass on a NaN.
            const bool gap = last.newest() > newest + values;
            values = std::max(values, last.newest() + last.size() - newest);
            if (gap || values > straight_terms::capacity) {
                break;
            }
            const std::size_t total = cost(end - first, values, outputs) + best[end].cost;
            if (end == first + 1 || total < best[first].cost) {
                best[first] = { total, end, values };
            }
        }
    }

    std::vector<path_group> groups;
    for (std::size_t first = 0; first < order.size(); first = best[first].end) {
        groups.push_back({ { order.data() + first, order.data() + best[first].end },
                           paths[order[first]].newest(),
                           best[first].values });
    }
    return groups;
}

} // namespace gr::alphamu::multipath
