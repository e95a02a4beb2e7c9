// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <algorithm>
#include <chrono>
#include <condition_variable>
#include <functional>
#include <mutex>
#include <thread>

namespace gr::alphamu {

/*!
 * Runs one task on a thread of its own, once for any number of requests that have piled
 * up.
 *
 * It rests after each run, so that a flood of requests takes a twentieth of a core.
 */
class background_task
{
public:
    explicit background_task(std::function<void()> task) : d_task(std::move(task)) {}
    background_task(const background_task&) = delete;
    background_task& operator=(const background_task&) = delete;

    ~background_task()
    {
        {
            const std::lock_guard lock(d_mutex);
            d_ending = true;
        }
        d_wake.notify_one();
        if (d_thread.joinable()) {
            d_thread.join();
        }
    }

    //! Never waits for the task.
    void request()
    {
        const std::lock_guard lock(d_mutex);
        if (!d_thread.joinable()) {
            d_thread = std::thread([this] { serve(); });
        }
        if (!d_requested) {
            d_requested = true;
            d_wake.notify_one();
        }
    }

private:
    using clock = std::chrono::steady_clock;

    void serve()
    {
        constexpr clock::duration longest_rest = std::chrono::milliseconds(200);
        std::unique_lock lock(d_mutex);
        for (;;) {
            d_wake.wait(lock, [this] { return d_requested || d_ending; });
            if (d_ending) {
                return;
            }
            d_requested = false;
            lock.unlock();
            const auto start = clock::now();
            d_task();
            const auto rest = std::min(19 * (clock::now() - start), longest_rest);
            lock.lock();
            d_wake.wait_for(lock, rest, [this] { return d_ending; });
        }
    }

    std::function<void()> d_task;
    std::mutex d_mutex;
    std::condition_variable d_wake;
    bool d_requested = false;
    bool d_ending = false;
    std::thread d_thread;
};

} // namespace gr::alphamu
