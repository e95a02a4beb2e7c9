// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/alphamu/api.h>

#include <functional>

namespace gr::alphamu {

//! While it lives, check_interrupt() on this thread calls `check`, which may throw.
class ALPHAMU_API interruptible
{
public:
    explicit interruptible(std::function<void()> check);
    ~interruptible();
    interruptible(const interruptible&) = delete;
    interruptible& operator=(const interruptible&) = delete;

private:
    std::function<void()> d_outer;
};

//! Lets the user end a long construction. It is cheap, and asks at most 20 times a
//! second.
ALPHAMU_API void check_interrupt();

} // namespace gr::alphamu
