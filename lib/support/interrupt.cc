// SPDX-License-Identifier: GPL-3.0-or-later
#include "support/interrupt.h"

#include <chrono>
#include <utility>

namespace gr::alphamu {
namespace {

using clock = std::chrono::steady_clock;

thread_local std::function<void()> present;
thread_local clock::time_point asked;

} // namespace

interruptible::interruptible(std::function<void()> check)
    : d_outer(std::exchange(present, std::move(check)))
{
    asked = clock::now();
}

interruptible::~interruptible() { present = std::move(d_outer); }

void check_interrupt()
{
    if (present && clock::now() - asked > std::chrono::milliseconds(50)) {
        const std::function<void()> check = present; // it may build a channel of its own
        check();
        asked = clock::now();
    }
}

} // namespace gr::alphamu
