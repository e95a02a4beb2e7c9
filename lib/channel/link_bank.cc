// SPDX-License-Identifier: GPL-3.0-or-later
#include "channel/link_bank.h"

#include "channel/path_levels.h"
#include "channel/path_phase.h"
#include "support/interrupt.h"

#include <algorithm>
#include <map>

namespace gr::alphamu {
namespace {

constexpr std::uint64_t samples_between_frees = 8192;

engine::pace pace_of(const parameters& values)
{
    // A double's ratio would be off by a ten-thousandth of a turn after 10^12 samples.
    const long double turns =
        static_cast<long double>(values.freq_offset.of(0)) / values.samp_rate;
    const auto size = static_cast<std::uint64_t>(std::abs(turns) * 0x1p64L);
    return { values.doppler / values.samp_rate, turns < 0 ? 0 - size : size };
}

engine::shared_pool new_pool()
{
    return std::make_shared<engine::shared_pool::element_type>();
}

std::array<double, 3> alpha_mu_kappa(const parameters& values)
{
    return { values.alpha, values.mu, values.kappa.of(0) };
}

} // namespace

link_bank::link_bank(std::uint64_t seed,
                     std::uint32_t first_path,
                     std::size_t paths,
                     const square_matrix& links)
    : d_seed(seed),
      d_first_path(first_path),
      d_paths(paths),
      d_links(links.size),
      d_correlation(links)
{
}

bool link_bank::lacks(const mimo_parameters& next, bool restart, preparation& ready)
{
    const bool fresh =
        restart || position() == 0; // nothing has come out, so nothing can jump
    if (ready.fresh != fresh) {
        ready.made.clear();
    }
    ready.fresh = fresh;
    ready.made.resize(d_paths * d_links);
    ready.missing.clear();
    for (std::size_t path = 0; path < d_paths; ++path) {
        const parameters values = next.of(path);
        for (std::size_t k = path * d_links; k < (path + 1) * d_links; ++k) {
            if (ready.made[k]) {
                continue;
            }
            if (restart || d_streams.empty()) {
                ready.missing.emplace_back(k, engine::origin);
                continue;
            }
            engine::process& present = *d_streams[k].model().source;
            if (present.mu() != values.mu || present.kappa() != values.kappa.of(0)) {
                ready.missing.emplace_back(k, present.gaussian_time(d_streams[k].now()));
            }
        }
    }
    return !ready.missing.empty();
}

void link_bank::build(const mimo_parameters& next,
                      preparation& ready,
                      const std::atomic<bool>& abandon) const
{
    const auto go_on = [&] {
        check_interrupt();
        return !abandon;
    };
    ready.phases.resize(d_paths);
    for (auto first = ready.missing.begin(); first != ready.missing.end();) {
        const std::size_t path = first->first / d_links;
        const auto last = std::find_if(first, ready.missing.end(), [&](const auto& each) {
            return each.first / d_links != path;
        });
        const parameters values = next.of(path);
        const engine::shared_pool pool = new_pool();
        std::vector<std::shared_ptr<engine::process>> made;
        for (auto each = first; each != last; ++each) {
            made.push_back(make(next, values, each->first, pool));
        }
        // Correlated links step in turn, so that each block is drawn once for them all.
        for (bool busy = ready.fresh && correlated(); busy;) {
            if (!go_on()) {
                return;
            }
            for (const auto& each : made) {
                busy = each->prime();
            }
        }
        ready.phases[path] = phases_of(next, path);
        for (const auto& each : made) {
            const auto [number, about_now] = *first++;
            do {
                if (!go_on()) {
                    return;
                }
            } while (ready.fresh && each->prime());
            ready.fresh ? each->begin() : each->warm_up(about_now);
            if (const auto& phase = ready.phases[path].links[number % d_links]) {
                phase->warm_up(about_now);
            }
            ready.made[number] = each;
        }
    }
}

engine::random_key link_bank::key_of(std::size_t path) const
{
    return { d_seed, static_cast<std::uint32_t>(d_first_path + path) };
}

//! In turns.
double link_bank::sight_start(const mimo_parameters& values, std::size_t number) const
{
    const std::complex<double> steering = sight_of(values, number % d_links);
    return engine::turns_of(steering.real(), steering.imag()) +
           (values.profile.from_track
                ? 0
                : key_of(number / d_links)[engine::purpose::sight].uniform());
}

//! `own` are the values of the process's path.
std::shared_ptr<engine::process> link_bank::make(const mimo_parameters& values,
                                                 const parameters& own,
                                                 std::size_t number,
                                                 const engine::shared_pool& pool) const
{
    const double shape = own.kappa.of(0) > 0 ? 1 : own.mu;
    const double stagger =
        static_cast<double>(number) / static_cast<double>(d_paths * d_links);
    return std::make_shared<engine::process>(
        own,
        engine::identity{ key_of(number / d_links),
                          d_correlation.weights(number % d_links, shape, pool),
                          correlated(),
                          stagger,
                          sight_start(values, number) });
}

link_bank::path_phases link_bank::phases_of(const mimo_parameters& values,
                                            std::size_t path) const
{
    const parameters own = values.of(path);
    path_phases made{ alpha_mu_kappa(own), {} };
    made.links.resize(d_links);
    const auto plan = plan_of(values, path, key_of(path), d_correlation);
    if (!plan || (!plan->slow && plan->pull == 0)) {
        return made;
    }
    const engine::shared_pool pool = new_pool();
    for (std::size_t link = 0; link < d_links; ++link) {
        const engine::tone sight =
            own.kappa.of(0) == 0
                ? engine::tone(0, 0)
                : engine::tone(own.los_doppler.of(0),
                               sight_start(values, path * d_links + link));
        if (!plan->slow) {
            made.links[link] = std::make_shared<engine::link_phase>(sight, plan->pull);
            continue;
        }
        const engine::ingredients parts{ key_of(path)[engine::purpose::phase],
                                         own.spectrum,
                                         d_correlation.weights(
                                             link, plan->root, plan->sway_root, pool),
                                         0,
                                         sight };
        made.links[link] = std::make_shared<engine::link_phase>(parts, plan->recipe);
    }
    return made;
}

void link_bank::apply(const mimo_parameters& next, const preparation& ready)
{
    const std::vector<double> amplitudes = log_amplitudes(next);
    std::vector<engine::envelope_model> models;
    std::vector<engine::pace> paces;
    std::vector<path_phases> phases;
    for (std::size_t path = 0; path < d_paths; ++path) {
        const parameters values = next.of(path);
        const auto fits = [&](const std::vector<path_phases>& known) {
            return !known.empty() && known[path].alpha_mu_kappa == alpha_mu_kappa(values);
        };
        if (fits(ready.phases)) {
            phases.push_back(ready.phases[path]);
        } else {
            phases.push_back(fits(d_phases) ? d_phases[path] : phases_of(next, path));
        }
        const double scale = log_scale(values) + amplitudes[path];
        for (std::size_t k = path * d_links; k < (path + 1) * d_links; ++k) {
            models.push_back(
                { ready.made[k] ? ready.made[k] : d_streams[k].model().source,
                  values.alpha,
                  scale,
                  phases[path].links[k % d_links] });
            paces.push_back(pace_of(values));
        }
    }
    d_phases.swap(phases);
    if (ready.fresh) {
        std::vector<engine::stream> fresh;
        fresh.reserve(models.size());
        for (std::size_t k = 0; k < models.size(); ++k) {
            fresh.emplace_back(models[k], paces[k], next.phase != "none");
        }
        d_streams.swap(fresh);
        d_replaced.clear();
        d_caught_up = engine::origin.whole;
        return;
    }

    bool new_model = false;
    bool new_pace = false;
    for (std::size_t k = 0; k < models.size(); ++k) {
        new_model |= !(models[k] == d_streams[k].model());
        new_pace |= !(paces[k] == d_streams[k].speed());
    }
    std::uint64_t ramps_end = 0;
    std::vector<engine::envelope_model> replaced;
    for (std::size_t k = 0; k < models.size(); ++k) {
        engine::stream& gains = d_streams[k];
        if (ready.made[k]) {
            replaced.push_back(gains.model());
            ready.made[k]->follow(gains.now(),
                                  gains.model().source->gaussian_time(gains.now()));
        }
        // A ramp that is under way starts again with the others, so that all end
        // together.
        if (new_model &&
            (gains.position() < gains.ramp_end() || !(models[k] == gains.model()))) {
            gains.set_model(models[k]);
        }
        ramps_end = std::max(ramps_end, gains.ramp_end());
    }
    for (std::size_t k = 0; k < models.size() && (new_model || new_pace); ++k) {
        d_streams[k].restart(paces[k], ramps_end);
    }
    if (!replaced.empty()) {
        d_replaced.swap(replaced);
        d_next_free = ramps_end + samples_between_frees;
    }
}

void link_bank::free_replaced()
{
    while (!d_replaced.empty() && position() >= d_next_free) {
        d_replaced.pop_back();
        d_next_free += samples_between_frees;
    }
}

void link_bank::skip(std::uint64_t n)
{
    for (engine::stream& gains : d_streams) {
        gains.advance(n);
        gains.model().source->gaussian_time(gains.now());
    }
}

void link_bank::catch_up(thread_team& workers)
{
    if (!correlated()) {
        return;
    }
    const engine::instant now = d_streams[0].now();
    if (now.whole <= std::exchange(d_caught_up, now.whole) + 2 * engine::gaussians::hop) {
        return;
    }
    workers.run(d_paths, [&](std::size_t path) {
        for (bool busy = true; busy;) {
            busy = false;
            for (std::size_t k = path * d_links; k < (path + 1) * d_links; ++k) {
                busy |= d_streams[k].model().source->prime(now);
            }
        }
    });
}

bool link_bank::sequential() const
{
    return std::any_of(
        d_streams.begin(), d_streams.end(), [](const engine::stream& gains) {
            return gains.model().source->sequential();
        });
}

void link_bank::keep(archive& state, const mimo_parameters& values)
{
    std::map<std::tuple<std::size_t, double, double>, engine::shared_pool> pools;
    for (std::size_t k = 0; k < d_streams.size(); ++k) {
        d_streams[k].keep(state, [&](double mu, double kappa) {
            changes then;
            then.mu = mu;
            then.kappa = kappa;
            const parameters own = updated(values.of(k / d_links), then);
            const auto pool =
                pools.try_emplace({ k / d_links, mu, kappa }, new_pool()).first;
            return make(values, own, k, pool->second);
        });
    }
}

} // namespace gr::alphamu
