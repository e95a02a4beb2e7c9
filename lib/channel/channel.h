// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "channel/signal_path.h"
#include "support/background_task.h"
#include "support/fair_mutex.h"

#include <atomic>
#include <memory>
#include <mutex>

namespace gr::alphamu {

/*!
 * \brief What every fader and block is made of. Any thread may call any method.
 *
 * Each change is checked and numbered as it arrives, and joins the wanted values. Whoever
 * brings the streams up to date brings them to a whole set of those, and never back to an
 * older one. So changes take effect in the order of their arrival, and none waits for
 * another's preparation.
 */
class channel
{
public:
    //! A flat channel's random numbers are those of `flat_path`, and others' those from 1
    //! on.
    explicit channel(const mimo_parameters& values, std::uint32_t flat_path = 0);
    ~channel();
    channel(const channel&) = delete;
    channel& operator=(const channel&) = delete;

    void pass(const ports& arrays, std::size_t n);
    void envelope(float* out, std::size_t n);

    //! Lets n samples of silence pass, without computing them.
    void skip(std::uint64_t n);

    //! Moves the gains and the noise on by n samples, and leaves the delay line as it is.
    void advance(std::uint64_t n);

    void reset();

    //! Returns when the changes hold from the next sample on.
    void update(const selective_changes& wanted);

    //! Returns at once. A new mu or kappa is prepared on another thread, and later
    //! requests wait for it. Others hold from the next call that makes samples.
    void request(const selective_changes& wanted);

    //! The wanted values.
    std::shared_ptr<const mimo_parameters> values() const { return latest().values; }

    std::uint64_t position() const;
    unsigned latency() const { return d_signal.latency(); }
    std::size_t n_gains() const { return d_signal.n_gains(); }

    //! Where the channel's clock stands, and how it moves.
    struct clock {
        long double seconds;
        double samp_rate;
        //! The Doppler periods that advance() must walk through.
        double walked_per_sample;
    };
    clock read_clock();

    std::string state();
    void restore(const std::string& state);

private:
    struct version {
        std::shared_ptr<const mimo_parameters> values;
        std::uint64_t number;
    };

    channel(mimo_parameters values, std::uint32_t first_path, const square_matrix& links);
    version latest() const;
    version ask(const selective_changes& wanted);
    void settle(version next, bool restart = false);
    void apply(const version& next, const link_bank::preparation& ready);
    void take_requests();
    void move_on(std::uint64_t n);
    void keep(archive& state);
    long double seconds() const;

    //! Held only to read or replace d_wanted. It may be taken inside d_running.
    mutable std::mutex d_asking;
    version d_wanted;
    std::atomic<bool> d_requested{ false };
    std::atomic<bool> d_begun{ false };
    std::atomic<bool> d_ending{ false };

    //! Guards all that follows.
    mutable fair_mutex d_running;
    version d_applied{ nullptr, 0 };
    link_bank d_links;
    signal_path d_signal;
    long double d_seconds_then = 0; //!< at the last change
    std::uint64_t d_position_then = 0;

    //! Last, because its thread uses the rest.
    background_task d_preparer;
};

//! A single link, as the channel takes it.
mimo_parameters as_mimo(const parameters& values);
mimo_parameters as_mimo(const selective_parameters& values);
selective_changes as_selective(const changes& wanted);

} // namespace gr::alphamu
