// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <cstddef>
#include <memory>

namespace gr::alphamu {

/*!
 * Threads that share numbered jobs with the caller, without allocating.
 *
 * The caller takes jobs too, so it never waits for a thread that is asleep. The others
 * poll for a moment after a round, since waking one takes as long as a job.
 */
class thread_team
{
public:
    //! `size` counts the caller.
    explicit thread_team(std::size_t size);
    ~thread_team();
    thread_team(const thread_team&) = delete;
    thread_team& operator=(const thread_team&) = delete;

    //! Calls job(k) for each k below n, and returns when all are done. Jobs must not
    //! throw. The caller does them all if they are too `light` to be worth sharing.
    template <class Job>
    void run(std::size_t n, const Job& job, bool light = false)
    {
        if (d_crew && n > 1 && !light) {
            share(n, &job, [](const void* any, std::size_t k) {
                (*static_cast<const Job*>(any))(k);
            });
            return;
        }
        for (std::size_t k = 0; k < n; ++k) {
            job(k);
        }
    }

private:
    using caller = void (*)(const void*, std::size_t);
    class crew;

    void share(std::size_t n, const void* job, caller call);

    std::unique_ptr<crew> d_crew;
};

} // namespace gr::alphamu
