// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "channel/signal_path.h"
#include "channel/versions.h"
#include "generated/parameter_table.h"
#include "support/background_task.h"
#include "support/fair_mutex.h"

#include <atomic>
#include <deque>

namespace gr::alphamu {

//! The number under which a channel's first path draws its random numbers.
inline std::uint32_t first_path(const mimo_parameters& values,
                                std::uint32_t flat_path = 0)
{
    return values.profile.delays.empty() ? flat_path : 1;
}

/*!
 * \brief What every fader and block is made of. Any thread may call any method.
 *
 * A change goes two steps. It is checked as it arrives, and makes a new version of all
 * the values. Then some thread brings the streams to that version, unless they have a
 * later one by then. So changes take effect in the order of their arrival, and none waits
 * for another's preparation.
 */
class channel
{
public:
    //! A `reciprocal` channel carries its signals from the receivers to the transmitters.
    explicit channel(const mimo_parameters& values,
                     std::uint32_t flat_path = 0,
                     bool reciprocal = false);
    ~channel();
    channel(const channel&) = delete;
    channel& operator=(const channel&) = delete;

    void pass(const ports& arrays, std::size_t n);
    void envelope(float* out, std::size_t n);

    //! These are basic_fader's, and take every `step`-th sample.
    void gains(cfloat* const* out, std::size_t n, std::uint64_t step);
    void frequency_response(const std::vector<double>& frequencies,
                            cfloat* const* out,
                            std::size_t n,
                            std::uint64_t step);

    //! Lets n samples of silence pass, without computing them.
    void skip(std::uint64_t n);

    //! The most samples that may be skipped now, if the exact method's clock is to walk
    //! through no more than so many Doppler periods.
    std::uint64_t longest_skip(double periods = limits::max_walked_periods) const;

    void reset();

    //! Returns when the changes hold from the next sample on.
    void update(const selective_changes& wanted);

    //! Returns at once. A new mu or kappa is prepared on another thread, and later
    //! requests wait for it. Others hold from the next call that makes samples.
    void request(const selective_changes& wanted);

    //! Makes the processes that these changes will need in about n samples.
    void prepare(const selective_changes& coming, std::uint64_t n);

    //! The latest values, which the streams may not have yet.
    std::shared_ptr<const mimo_parameters> values() const
    {
        return d_versions.latest().values;
    }

    std::uint64_t position() const;
    unsigned latency() const { return d_signal.latency(); }
    std::size_t n_gains() const { return d_signal.n_gains(); }
    bool reciprocal() const { return d_signal.reciprocal(); }

    //! The time of the next sample, and the rate at which the others follow it.
    struct clock {
        long double seconds;
        double samp_rate;
    };
    clock read_clock();

    std::string state();
    void restore(const std::string& state);

private:
    //! Processes that prepare() has made, and the values that they are for.
    struct spares {
        mimo_parameters values;
        link_bank::preparation ready;
    };

    channel(const mimo_parameters& values,
            const square_matrix& links,
            std::uint32_t flat_path,
            bool reciprocal);

    template <class Work>
    void run(const Work& work);
    void take_requests();
    void settle(const version& next);
    bool try_to_apply(const version& next, link_bank::preparation& ready);
    void take_spares(const mimo_parameters& values, link_bank::preparation& ready);
    std::uint64_t reach(double periods) const;
    void check_leap(std::uint64_t n, std::uint64_t step) const;
    void keep_header(archive& state) const;

    versions d_versions;
    std::atomic<bool> d_requested{ false };
    std::atomic<bool> d_begun{ false };
    std::atomic<bool> d_ending{ false };

    //! Guards all that follows.
    mutable fair_mutex d_running;
    version d_applied;
    link_bank d_links;
    signal_path d_signal;
    motion::sample_clock d_clock;
    std::deque<spares> d_spares;

    //! Last, because its thread uses the rest.
    background_task d_preparer;
};

} // namespace gr::alphamu
