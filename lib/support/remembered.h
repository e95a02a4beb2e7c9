// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <array>
#include <optional>
#include <utility>

namespace gr::alphamu {

/*!
 * Returns a copy of make(), which must depend on `key` alone.
 *
 * Each call site keeps its last two results, per thread. The paths of a selective channel
 * are built one after another with the same tables, so only the first pays for them.
 */
template <class Key, class Make>
auto remembered(const Key& key, Make make)
{
    thread_local std::array<std::optional<std::pair<Key, decltype(make())>>, 2> recent;
    std::swap(recent[0], recent[1]);
    for (const auto& each : recent) {
        if (each && each->first == key) {
            return each->second;
        }
    }
    return recent[0].emplace(key, make()).second;
}

} // namespace gr::alphamu
