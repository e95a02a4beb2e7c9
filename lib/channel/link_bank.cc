// SPDX-License-Identifier: GPL-3.0-or-later
#include "channel/link_bank.h"

#include "support/memory_left.h"

#include <algorithm>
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

} // namespace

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
    std::size_t needed = 0;
    for (std::size_t path = 0; path < values.paths(); ++path) {
        const parameters next = values.of(path);
        if (present == nullptr) {
            needed += links * (engine::process::bytes(next) + sizeof(engine::stream) +
                               frame_bytes);
        } else if (const parameters old = present->of(path);
                   old.mu != next.mu || old.kappa.of(0) != next.kappa.of(0)) {
            needed += links * engine::process::bytes(next);
        }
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
    for (const auto& [number, about_now] : ready.missing) {
        if (abandon) {
            return;
        }
        auto made = make(next.of(number / d_links), number);
        if (ready.fresh) {
            made->begin();
        } else {
            made->warm_up(about_now);
        }
        ready.made[number] = std::move(made);
    }
}

std::shared_ptr<engine::process> link_bank::make(const parameters& values,
                                                 std::size_t number) const
{
    const auto path = static_cast<std::uint32_t>(d_first_path + number / d_links);
    const double shape = values.kappa.of(0) > 0 ? 1 : values.mu;
    const double stagger =
        static_cast<double>(number) / static_cast<double>(d_paths * d_links);
    return std::make_shared<engine::process>(
        values,
        engine::identity{ { d_seed, path },
                          d_correlation.weights(number % d_links, shape),
                          correlated(),
                          stagger });
}

void link_bank::apply(const mimo_parameters& next, const preparation& ready)
{
    const std::vector<double> amplitudes = log_amplitudes(next);
    std::vector<engine::envelope_model> models;
    std::vector<engine::pace> paces;
    for (std::size_t path = 0; path < d_paths; ++path) {
        const parameters values = next.of(path);
        const double scale = log_scale(values) + amplitudes[path];
        for (std::size_t k = path * d_links; k < (path + 1) * d_links; ++k) {
            models.push_back(
                { ready.made[k] ? ready.made[k] : d_streams[k].model().source,
                  values.alpha,
                  scale });
            paces.push_back(pace_of(values));
        }
    }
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
    for (std::size_t k = 0; k < d_streams.size(); ++k) {
        d_streams[k].keep(state, [&](double mu, double kappa) {
            changes then;
            then.mu = mu;
            then.kappa = kappa;
            return make(updated(values.of(k / d_links), then), k);
        });
    }
}

} // namespace gr::alphamu
