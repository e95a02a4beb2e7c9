// SPDX-License-Identifier: GPL-3.0-or-later
#include "support/thread_team.h"

#include "support/no_denormals.h"

#include <unistd.h>
#include <atomic>
#include <chrono>
#include <condition_variable>
#include <mutex>
#include <thread>
#include <vector>

namespace gr::alphamu {

class thread_team::crew
{
public:
    ~crew()
    {
        {
            const std::lock_guard lock(d_mutex);
            d_ending = true;
        }
        d_wake.notify_all();
        for (std::thread& each : d_threads) {
            each.join();
        }
    }

    void add_thread()
    {
        d_threads.emplace_back([this] {
            const no_denormals guard;
            while (wait_for_jobs()) {
                work(false);
            }
        });
    }

    void share(std::size_t n, const void* job, caller call)
    {
        d_job = job;
        d_call = call;
        d_unfinished = n;
        d_left = n * one_from_back;
        if (d_asleep != 0 && !was_forked()) {
            const std::lock_guard lock(d_mutex);
            d_wake.notify_all();
        }
        work(true);
        while (d_unfinished != 0) {
            std::this_thread::yield();
        }
    }

    //! A forked process has this object, but none of its threads.
    bool was_forked() const { return getpid() != d_process; }

private:
    //! d_left holds the range of jobs that nobody has taken: its end, then its beginning.
    static constexpr std::uint64_t one_from_back = std::uint64_t{ 1 } << 32;

    static bool any(std::uint64_t left)
    {
        return left % one_from_back < left / one_from_back;
    }

    //! The caller works from the front and the others from the back, so that a job tends
    //! to find its data in the same cache each round.
    void work(bool from_front)
    {
        for (std::uint64_t left = d_left; any(left);) {
            if (d_left.compare_exchange_weak(
                    left, from_front ? left + 1 : left - one_from_back)) {
                d_call(d_job,
                       from_front ? left % one_from_back : left / one_from_back - 1);
                --d_unfinished;
                left = d_left;
            }
        }
    }

    bool wait_for_jobs()
    {
        using clock = std::chrono::steady_clock;
        const auto tired = clock::now() + std::chrono::microseconds(100);
        while (clock::now() < tired) {
            if (any(d_left)) {
                return true;
            }
            std::this_thread::yield();
        }
        std::unique_lock lock(d_mutex);
        ++d_asleep;
        if (!d_ending && !any(d_left)) {
            d_wake.wait(lock);
        }
        --d_asleep;
        return !d_ending;
    }

    const void* d_job = nullptr;
    caller d_call = nullptr;
    std::atomic<std::uint64_t> d_left{ 0 };
    std::atomic<std::size_t> d_unfinished{ 0 };
    std::atomic<int> d_asleep{ 0 };
    std::mutex d_mutex;
    std::condition_variable d_wake;
    bool d_ending = false;
    pid_t d_process = getpid();
    std::vector<std::thread> d_threads;
};

thread_team::thread_team(std::size_t size)
    : d_crew(size > 1 ? std::make_unique<crew>() : nullptr)
{
    for (std::size_t k = 1; k < size; ++k) {
        d_crew->add_thread();
    }
}

thread_team::~thread_team()
{
    if (d_crew && d_crew->was_forked()) {
        [[maybe_unused]] const crew* abandoned = d_crew.release();
    }
}

void thread_team::share(std::size_t n, const void* job, caller call)
{
    d_crew->share(n, job, call);
}

} // namespace gr::alphamu
