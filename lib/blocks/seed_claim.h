// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <algorithm>
#include <cstdint>
#include <mutex>
#include <string>
#include <tuple>
#include <utility>
#include <vector>

namespace gr::alphamu {

//! Finds out when two running blocks draw the same random numbers.
class seed_claim
{
public:
    //! The kind of block, its seed, and its first path's number.
    using key = std::tuple<std::string, std::uint64_t, std::uint32_t>;

    seed_claim() = default;
    ~seed_claim() { release(); }
    seed_claim(const seed_claim&) = delete;
    seed_claim& operator=(const seed_claim&) = delete;

    //! Returns true if others hold the key too, and none of them has been told so yet.
    bool claim(key wanted)
    {
        release();
        const std::lock_guard lock(running().mutex);
        d_key = std::move(wanted);
        bool shared = false;
        bool told = d_told;
        for (seed_claim* other : running().claims) {
            if (other->d_key == d_key) {
                shared = true;
                told |= std::exchange(other->d_told, true);
            }
        }
        d_told |= shared;
        running().claims.push_back(this);
        return shared && !told;
    }

    void release()
    {
        const std::lock_guard lock(running().mutex);
        std::vector<seed_claim*>& all = running().claims;
        all.erase(std::remove(all.begin(), all.end(), this), all.end());
    }

private:
    struct registry {
        std::mutex mutex;
        std::vector<seed_claim*> claims;
    };

    //! It is never destroyed, since a block may outlive the program's static objects.
    static registry& running()
    {
        static auto* const all = new registry;
        return *all;
    }

    key d_key;
    bool d_told = false;
};

} // namespace gr::alphamu
