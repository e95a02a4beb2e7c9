// SPDX-License-Identifier: GPL-3.0-or-later
#include "channel/link_bank.h"

#include "engine/gaussians/spectrum.h"
#include "engine/phase/phase_plan.h"
#include "parameters/checks.h"
#include "parameters/link_matrix.h"
#include "support/interrupt.h"
#include "support/memory_left.h"
#include "support/remembered.h"

#include <algorithm>
#include <map>
#include <numeric>

namespace gr::alphamu {
namespace {

constexpr double nepers_per_db = 0.11512925464970229;

//! log of the factor in r = factor * z^(1 / alpha).
double log_scale(const parameters& values)
{
    if (std::isinf(values.kappa.of(0))) {
        return std::log(values.r_hat.value_or(1));
    }
    const engine::gamma_law law = engine::law_of(values);
    if (values.r_hat) {
        return std::log(*values.r_hat) -
               std::log(law.shape + law.dominant) / values.alpha;
    }
    return law.log_moment(2 / values.alpha) / -2; // unit mean power
}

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

//! The phasor of a link's line of sight.
std::complex<double> sight_of(const mimo_parameters& values, std::size_t link)
{
    const auto n_rx = static_cast<std::size_t>(values.n_rx);
    return values.los_matrix.empty()
               ? 1
               : std::polar(1.0, std::arg(values.los_matrix[link % n_rx][link / n_rx]));
}

//! Null if the processes' own phases need no plan.
std::shared_ptr<const engine::phase_plan> plan_of(const mimo_parameters& values,
                                                  std::size_t path,
                                                  engine::random_key key,
                                                  const engine::link_correlation& links)
{
    const parameters own = values.of(path);
    const double kappa = own.kappa.of(0);
    if (own.phase != "uniform" || std::isinf(kappa) ||
        (kappa == 0 && links.independent())) {
        return nullptr;
    }
    std::vector<std::complex<double>> sights(values.n_tx * values.n_rx, 1);
    for (std::size_t link = 0; link < sights.size() && kappa > 0; ++link) {
        sights[link] = sight_of(values, link);
    }
    const engine::level_recipe levels(own, key);
    const square_matrix scatter = links.against(sights);
    const double motion =
        kappa == 0 ? 0 : own.los_doppler.of(0) / engine::rms_spread(own.spectrum);
    const engine::phase_goal goal{
        own.alpha, levels, motion, scatter, links.of_levels(levels, scatter)
    };
    return remembered(std::optional(goal), [&] { return engine::plan_phase(goal); });
}

} // namespace

std::vector<std::string> phase_cautions(const mimo_parameters& values)
{
    constexpr double promised_share = 0.03;
    constexpr double promised_correlation = 0.04;
    const auto percent = [](double share) {
        return std::to_string(std::lround(100 * share)) + "%";
    };
    const square_matrix wanted = link_matrix(values);
    const engine::link_correlation links(wanted);
    bool slow = false;
    std::string share_caution;
    double correlation_miss = 0;
    for (std::size_t path = 0; path < values.paths(); ++path) {
        const auto plan = plan_of(values, path, { values.seed.value_or(0), 0 }, links);
        if (!plan) {
            continue;
        }
        slow = slow || plan->slow;
        const double kappa = values.of(path).kappa.of(0);
        const double lacking = kappa / (1 + kappa) - plan->share;
        if (lacking > promised_share && share_caution.empty()) {
            share_caution =
                "the line of sight gets " + percent(plan->share) +
                " of the power, not the " + percent(kappa / (1 + kappa)) +
                " that kappa asks for, because at this alpha and mu the envelope "
                "alone varies too much. A larger alpha or mu avoids that";
        }
        if (plan->correlation_miss > lacking + 0.01) { // or it says nothing new
            correlation_miss = std::max(correlation_miss, plan->correlation_miss);
        }
    }
    std::vector<std::string> found;
    if (!share_caution.empty()) {
        found.push_back(share_caution);
    }
    if (correlation_miss > promised_correlation) {
        found.push_back("the correlation of the links' gains will miss what was asked "
                        "for by up to about " +
                        checks::text(std::round(correlation_miss * 100) / 100) +
                        ". Away from alpha = 2 and mu = 1, the phase cannot always "
                        "follow a nearly singular "
                        "matrix, or one that is complex or negative when taken against a "
                        "line of sight");
    }
    const auto correlated =
        std::count_if(wanted.entries.begin(),
                      wanted.entries.end(),
                      [](std::complex<double> entry) { return std::abs(entry) > 0.2; });
    if (slow && values.n_tx > 1 && values.n_rx > 1 &&
        static_cast<std::size_t>(correlated) > wanted.size) {
        found.emplace_back(
            "the matrix of these correlated links is nearly singular too often, because "
            "at this mu their phases are independent of their envelopes. A receiver of "
            "several streams can make four times the errors that it makes at mu = 1.12, "
            "so do not compare its results across that mu");
    }
    return found;
}

std::vector<double> log_amplitudes(const mimo_parameters& values)
{
    std::vector<double> logs = values.profile.powers_db;
    logs.resize(values.paths());
    const double total =
        std::accumulate(logs.begin(), logs.end(), 0.0, [](double sum, double db) {
            return sum + std::pow(10.0, db / 10);
        });
    const double common =
        values.gain_db - (values.profile.normalize ? 10 * std::log10(total) : 0);
    for (double& each : logs) {
        each = (each + common) * nepers_per_db;
    }
    return logs;
}

void check_memory(const mimo_parameters& values, const mimo_parameters* present)
{
    constexpr std::size_t frame_bytes = engine::frame::max_size * sizeof(engine::cfloat);
    const auto links = static_cast<std::size_t>(values.n_tx * values.n_rx);
    std::optional<bool> correlated; // a large matrix takes a while to check
    std::size_t needed = 0;
    for (std::size_t path = 0; path < values.paths(); ++path) {
        const parameters next = values.of(path);
        if (present == nullptr) {
            needed += links * (sizeof(engine::stream) + frame_bytes);
        } else if (const parameters old = present->of(path);
                   old.mu == next.mu && old.kappa.of(0) == next.kappa.of(0)) {
            continue;
        }
        if (!correlated) {
            correlated = !link_matrix(values).is_identity();
        }
        needed += links * engine::process::bytes(next, *correlated);
    }
    if (needed < std::size_t{ 32 } << 20) { // not worth reading the system's files
        return;
    }
    const memory_room left = memory_left();
    if (static_cast<double>(needed) <= left.bytes) {
        return;
    }
    const auto megabytes = [](double bytes) {
        return std::to_string(std::llround(bytes / 1e6)) + " MB";
    };
    const bool ranked = values.method == "rank";
    throw std::invalid_argument(
        (present == nullptr ? "These settings need about "
                            : "The new mu or kappa needs about ") +
        megabytes(static_cast<double>(needed)) + " of memory, but only " +
        megabytes(left.bytes) + " are left of " + left.limit + ". The channel has " +
        std::to_string(links * values.paths()) +
        " fading processes (n_tx * n_rx * paths)" +
        (ranked ? ", and each keeps a window of " + std::to_string(values.window) +
                      " periods. Use a shorter window, or fewer antennas or paths."
                : ". Use fewer antennas or paths."));
}

double engine::mean_power(const parameters& values)
{
    if (!values.r_hat) {
        return 1;
    }
    const double log_moment =
        std::isinf(values.kappa.of(0)) ? 0 : law_of(values).log_moment(2 / values.alpha);
    return std::exp(2 * log_scale(values) + log_moment);
}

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
                                         d_correlation.weights(link, plan->root, pool),
                                         0,
                                         sight };
        made.links[link] =
            std::make_shared<engine::link_phase>(parts, plan->rice_factor, plan->speed);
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
        return;
    }

    bool new_model = false;
    bool new_pace = false;
    for (std::size_t k = 0; k < models.size(); ++k) {
        new_model |= !(models[k] == d_streams[k].model());
        new_pace |= !(paces[k] == d_streams[k].speed());
    }
    std::uint64_t ramps_end = 0;
    for (std::size_t k = 0; k < models.size(); ++k) {
        engine::stream& gains = d_streams[k];
        if (ready.made[k]) {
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
}

void link_bank::skip(std::uint64_t n)
{
    for (engine::stream& gains : d_streams) {
        gains.advance(n);
        gains.model().source->gaussian_time(gains.now());
    }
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
