// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <mutex>

namespace gr::alphamu {

/*!
 * \brief A mutex that a busy thread cannot take again ahead of one that is waiting.
 *
 * A stream unlocks and locks a plain mutex faster than a waiting setter can wake, and
 * may shut it out for seconds. Here the waiter holds the entrance until it is in.
 */
class fair_mutex
{
public:
    void lock()
    {
        const std::lock_guard waiting(d_entrance);
        d_inside.lock();
    }

    void unlock() { d_inside.unlock(); }

private:
    std::mutex d_entrance;
    std::mutex d_inside;
};

} // namespace gr::alphamu
