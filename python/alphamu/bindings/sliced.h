// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "gil.h"

#include <algorithm>
#include <chrono>
#include <cstdint>
#include <mutex>

namespace gr::alphamu::python {

/*!
 * \brief A fader whose long calls release the GIL and can be interrupted.
 *
 * Calls from several threads take turns, so each gets an unbroken piece of the stream.
 * Getters and setters need no turn: they get in between two slices.
 */
template <class Engine>
class sliced : public Engine
{
public:
    using Engine::Engine;

    //! Calls step(start, count) until n samples are done or a signal handler raises.
    //! The first count is at most `slice`.
    template <class Step>
    void in_slices(std::uint64_t n, const Step& step, std::uint64_t slice = 8192)
    {
        const without_gil released;
        std::unique_lock turn(d_turn, std::try_to_lock);
        while (!turn.owns_lock()) {
            released.check_signals();
            static_cast<void>(turn.try_lock_for(patience));
        }

        // A sample may cost nothing or microseconds, so slices grow until they take time.
        for (std::uint64_t done = 0; done < n;) {
            const std::uint64_t count = std::min(slice, n - done);
            const auto start = std::chrono::steady_clock::now();
            step(done, count);
            done += count;
            if (std::chrono::steady_clock::now() - start > patience) {
                released.check_signals();
            } else if (slice <= n / 2) {
                slice *= 2;
            }
        }
    }

private:
    static constexpr std::chrono::milliseconds patience{ 50 };

    //! Recursive because a signal handler may use the same fader.
    std::recursive_timed_mutex d_turn;
};

} // namespace gr::alphamu::python
