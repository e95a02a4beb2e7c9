// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "engine/levels/exact_clock.h"
#include "engine/process/cluster_phase.h"
#include "engine/process/mixture.h"

#include <gnuradio/alphamu/parameters.h>

#include <optional>

namespace gr::alphamu::engine {

/*!
 * The Gamma(mu) process z and the phase, as functions of the channel's time. It joins the
 * stages that the method needs, and knows nothing of alpha, r_hat or the sample rate.
 *
 * Call begin() or follow() once before evaluating it.
 */
class ALPHAMU_API process
{
public:
    process(const parameters& values, random_key key);
    process(const process&) = delete;
    process& operator=(const process&) = delete;
    ~process() = default;

    //! Starts a stream at `origin`, in its steady state.
    void begin();

    //! Does the costly part of follow() ahead of it, given about the right reference
    //! process time.
    void warm_up(instant s);

    //! Takes over a running stream whose reference process is at time `s` at the
    //! channel's time `t`.
    void follow(instant t, instant s);

    instant gaussian_time(instant t);

    //! Writes log z and, if asked, the phase as unit phasors, at up to `batch` times.
    void evaluate(times when, outputs out, bool with_phase);

    //! The phase at one time, in turns.
    double turns_at(instant t);

    //! True if the phase is the angle of the first pair, which all processes share.
    bool has_pair_phase() const { return !d_phase; }

    //! True if reaching a later time costs work for each Doppler period on the way.
    bool sequential() const { return d_clock.has_value(); }

private:
    //! The numbers of Gaussians in the reference processes that are in use.
    struct sizes {
        unsigned fewest;
        unsigned most;
    };

    process(const parameters& values, random_key key, sizes n);
    static sizes choose_sizes(const parameters& values, random_key key);
    branch make_branch(const parameters& values, unsigned n);
    void add_phase(const times& when, outputs out);
    void work_ahead(std::uint64_t point);

    random_key d_key;
    std::uint64_t d_half_block; //!< in grid points; 0 without rank matching
    reference_process d_clusters;
    branch d_branch; //!< the lower one, if there are two
    std::optional<branch> d_upper;
    std::optional<mixture> d_mixture;
    std::optional<exact_clock> d_clock;
    std::optional<cluster_phase> d_phase;
    instant d_shift;             //!< s - t, where there is no clock
    std::uint64_t d_started = 0; //!< the reference_process's grid point at follow()
};

} // namespace gr::alphamu::engine
