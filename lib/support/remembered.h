// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <array>
#include <memory>
#include <utility>

namespace gr::alphamu {

/*!
 * Returns the shared result of make(), which must depend on `key` alone.
 *
 * Each call site keeps its last two results, per thread. A channel's paths are built
 * together with the same tables, so only the first pays for them.
 */
template <class Key, class Make>
auto remembered(const Key& key, Make make)
{
    using result = std::shared_ptr<const decltype(make())>;
    thread_local std::array<std::pair<Key, result>, 2> recent;
    std::swap(recent[0], recent[1]);
    for (const auto& [known, made] : recent) {
        if (made && known == key) {
            return made;
        }
    }
    recent[0] = { key, std::make_shared<const decltype(make())>(make()) };
    return recent[0].second;
}

} // namespace gr::alphamu
