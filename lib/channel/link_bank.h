// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "engine/process/link_correlation.h"
#include "engine/sampling/stream.h"
#include "support/thread_team.h"

#include <gnuradio/alphamu/mimo_parameters.h>

#include <atomic>
#include <vector>

namespace gr::alphamu {

/*!
 * \brief The gains of every path of every link, which change together at one sample.
 *
 * A new mu or kappa needs new processes, which take a while to make. So a change has
 * three steps: lacks() lists them, build() makes them while the streams run on, and
 * apply() is quick.
 */
class link_bank
{
public:
    //! What one path's links add to the phases of their processes.
    struct path_phases {
        std::array<double, 3> alpha_mu_kappa{};
        std::vector<std::shared_ptr<engine::link_phase>> links;
    };

    struct preparation {
        //! Whether the processes start a stream, and not take one over.
        bool fresh = false;
        std::vector<std::shared_ptr<engine::process>> made;
        //! Each missing process's number, and about the time at which it will take over.
        std::vector<std::pair<std::size_t, engine::instant>> missing;
        //! By path. apply() makes those that are lacking or were made for other values.
        std::vector<path_phases> phases;
    };

    //! The paths take their random numbers from `first_path` on. No stream exists before
    //! apply().
    link_bank(std::uint64_t seed,
              std::uint32_t first_path,
              std::size_t paths,
              const square_matrix& links);

    bool correlated() const { return !d_correlation.independent(); }

    //! Whether `ready` still lacks processes for these values. `restart` asks for new
    //! streams.
    bool lacks(const mimo_parameters& next, bool restart, preparation& ready);

    //! Touches nothing that the streams use. It gives up as soon as `abandon` is set, and
    //! calls check_interrupt() as often.
    void build(const mimo_parameters& next,
               preparation& ready,
               const std::atomic<bool>& abandon) const;

    void apply(const mimo_parameters& next, const preparation& ready);

    //! Frees the processes that a change replaced, one for every few thousand samples
    //! since. Giving back all their memory at once would hold up the stream.
    void free_replaced();

    //! By path, then transmitter, then receiver. Their frames are in the same places.
    std::vector<engine::stream>& streams() { return d_streams; }

    std::uint64_t position() const
    {
        return d_streams.empty() ? 0 : d_streams[0].position();
    }

    //! Moves on by n samples, and does now whatever work that leaves.
    void skip(std::uint64_t n);

    //! Correlated links share their draws while they keep within this many periods.
    static constexpr std::uint64_t in_step =
        engine::gaussians::hop / engine::grid_per_period;

    //! If correlated links have leapt since the last call, it refills them in turn, so
    //! that each block is drawn once for them all. It changes no gain.
    void catch_up(thread_team& workers);

    //! Whether a skip costs work for each Doppler period.
    bool sequential() const;

    void keep(archive& state, const mimo_parameters& values);

private:
    engine::random_key key_of(std::size_t path) const;
    double sight_start(const mimo_parameters& values, std::size_t number) const;
    std::shared_ptr<engine::process> make(const mimo_parameters& values,
                                          const parameters& own,
                                          std::size_t number,
                                          const engine::shared_pool& pool) const;
    path_phases phases_of(const mimo_parameters& values, std::size_t path) const;

    std::uint64_t d_seed;
    std::uint32_t d_first_path;
    std::size_t d_paths;
    std::size_t d_links;
    engine::link_correlation d_correlation;
    std::vector<engine::stream> d_streams;
    std::vector<path_phases> d_phases;
    std::vector<engine::envelope_model> d_replaced;
    std::uint64_t d_next_free = 0; //!< the sample at which the last of those may go
    std::uint64_t d_caught_up = engine::origin.whole; //!< when catch_up() last ran
};

} // namespace gr::alphamu
