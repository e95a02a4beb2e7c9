// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "engine/levels/exact_clock.h"
#include "engine/process/cluster_phase.h"
#include "engine/process/mixture.h"

#include <gnuradio/alphamu/parameters.h>

#include <optional>

namespace gr::alphamu::engine {

//! Which of a channel's processes one is.
struct identity {
    random_key key; //!< the path's, which its links share
    link_weights weights = {};
    bool correlated = false;
    //! From 0 to 1: how early it refills, so that many processes do not all at once.
    double stagger = 0;
    double sight_start = 0; //!< the line of sight's phase at the origin, in turns
};

//! The law of the level z. It is 1 throughout for an infinite kappa, which has no law.
inline gamma_law law_of(const parameters& values)
{
    return { values.mu, values.kappa.of(0) * values.mu };
}

//! What the level z is made from.
struct level_recipe {
    //! `key` is the path's.
    level_recipe(const parameters& values, random_key key);

    gamma_law law;
    bool clocked; //!< it runs on the exact method's clock
    //! The numbers of Gaussians in the reference processes that are in use.
    unsigned fewest;
    unsigned most;

    //! The share of the time for which the one of n Gaussians is.
    double probability(unsigned n) const
    {
        const double lower = fewest == most ? 0 : mixture_probability(law.shape);
        return n == most ? 1 - lower : lower;
    }

    bool operator==(const level_recipe& other) const
    {
        return law == other.law && clocked == other.clocked && fewest == other.fewest &&
               most == other.most;
    }
};

/*!
 * The process z and the phase, as functions of the channel's time. It joins the
 * stages that the method needs, and knows nothing of alpha, r_hat or the sample rate.
 *
 * Its phase is final only for independent links without a line of sight, and for an
 * infinite kappa. Otherwise a link_phase may correct or replace it.
 *
 * Call begin() or follow() once before evaluating it.
 */
class ALPHAMU_API process
{
public:
    process(const parameters& values, const identity& who);
    process(const process&) = delete;
    process& operator=(const process&) = delete;
    ~process() = default;

    //! About the bytes that one takes once it has run for a window.
    static std::size_t bytes(const parameters& values, bool correlated);

    //! Does one short step of the costly part of begin(), or of a leap to the time t, and
    //! returns false if none was left. Correlated links share their draws if they take
    //! these steps in turn.
    bool prime(instant t = origin);

    //! Starts a stream at `origin`, in its steady state.
    void begin();

    //! Does the costly part of follow() ahead of it, given about the right time s.
    void warm_up(instant s);

    //! Takes over a running stream whose Gaussians are at time `s` at the channel's time
    //! `t`.
    void follow(instant t, instant s);

    //! Saves what begin() or follow() and the time since have done, or loads it in their
    //! place.
    void keep(archive& state);

    double mu() const { return d_mu; }
    double kappa() const { return d_kappa; }

    instant gaussian_time(instant t);

    //! Writes log z and, if asked, the phase as unit phasors, at up to `batch` times.
    void evaluate(times when, outputs out, bool with_phase);

    //! True if the phase is the angle of the first pair, which all processes share.
    bool has_pair_phase() const { return !d_phase && d_kappa == 0; }

    //! True if a line of sight or other links give the phase something to agree with.
    bool has_tied_phase() const { return d_kappa > 0 || d_correlated; }

    //! True if reaching a later time costs work for each Doppler period on the way.
    bool sequential() const { return d_clock.has_value(); }

private:
    void join_stages(const parameters& values, const identity& who);
    branch make_branch(const parameters& values, unsigned n);
    void ease_in();
    void add_phase(const times& when, outputs out);
    std::uint64_t ahead_of(std::uint64_t point) const;
    void work_ahead(const times& done);

    double d_mu;
    double d_kappa;
    random_key d_key;
    std::uint64_t d_half_block; //!< in grid points; 0 without rank matching
    std::uint64_t d_early;      //!< grid points by which refills come before their use
    tone d_sight;
    bool d_correlated;

    // An infinite kappa needs none of the stages.
    std::optional<reference_process> d_clusters;
    std::optional<block_draws> d_draws;
    std::optional<branch> d_branch; //!< the lower one, if there are two
    std::optional<branch> d_upper;
    std::optional<mixture> d_mixture;
    std::optional<exact_clock> d_clock;
    std::optional<cluster_phase> d_phase;
    instant d_shift;             //!< s - t, where there is no clock
    std::uint64_t d_started = 0; //!< the Gaussians' grid point at follow()
};

} // namespace gr::alphamu::engine
