// SPDX-License-Identifier: GPL-3.0-or-later
#include "engine/process/process.h"

#include "engine/levels/exact_map.h"
#include "support/remembered.h"

#include <tuple>

namespace gr::alphamu::engine {
namespace {

bool half_integer(double mu) { return 2 * mu == std::floor(2 * mu); }

unsigned gaussians_in(double mu) { return static_cast<unsigned>(std::ceil(2 * mu)); }

std::uint64_t half_block_of(const parameters& values)
{
    return values.method == "rank" ? values.window * grid_per_period / 2 : 0;
}

level_table fixed_map(unsigned n, gamma_law law, bool exact)
{
    const gamma_curve curve(law.of_gaussians(n));
    if (2 * law.shape == n) {
        return { curve, [](double log_x) { return log_x; } };
    }
    if (exact) {
        return { curve,
                 [map = exact_map(law)](double log_x) { return map.log_z(log_x); } };
    }
    return inverse_map(curve, gamma_curve(law));
}

//! Less than any stage keeps ahead, so that a refill displaces nothing that is still in
//! use.
constexpr double most_early = 56;

} // namespace

level_recipe::level_recipe(const parameters& values, random_key key)
    : law(law_of(values)),
      clocked(values.method == "exact" && !half_integer(values.mu)),
      fewest(gaussians_in(values.mu)),
      most(fewest)
{
    if (values.method == "exact" || values.method == "classical") {
        return;
    }
    if (law.dominant > 0 && most <= 2) { // the line of sight needs its pair
        fewest = most = 2;
    } else if (!half_integer(values.mu) && most != 1) {
        fewest = most - 1;
        if (values.mixture == "once") {
            const bool lower = key[purpose::mixture].uniform() < probability(fewest);
            fewest = most = lower ? fewest : most;
        }
    }
}

process::process(const parameters& values, const identity& who)
    : d_mu(values.mu),
      d_kappa(values.kappa.of(0)),
      d_key(who.key),
      d_half_block(half_block_of(values)),
      d_early(static_cast<std::uint64_t>(std::ceil(who.stagger * most_early))),
      d_sight(values.los_doppler.of(0), who.sight_start),
      d_correlated(who.correlated)
{
    if (std::isfinite(d_kappa)) {
        join_stages(values, who);
    }
}

std::size_t process::bytes(const parameters& values, bool correlated)
{
    if (std::isinf(values.kappa.of(0))) {
        return sizeof(process);
    }
    constexpr std::size_t tables = 1 << 16;
    const std::uint64_t half = half_block_of(values);
    const unsigned n =
        values.mu < 1 && values.kappa.of(0) == 0 ? 3 : gaussians_in(values.mu);
    // A slow phase's Gaussians are counted whether they are needed or not.
    const std::size_t slow =
        correlated || values.kappa.of(0) > 0 ? reference_process::bytes(3, 0) : 0;
    const std::size_t bins = (values.spectrum == "gaussian" ? 3 : 1) *
                             (2 * long_transform + n / 2 * short_transform) / 4;
    return sizeof(process) + tables + half / 2 + reference_process::bytes(n, 3 * half) +
           slow + (correlated ? (bin_pool::kept + 1) * bins * sizeof(cfloat) : 0);
}

void process::join_stages(const parameters& values, const identity& who)
{
    const level_recipe n(values, d_key);
    const gamma_law law = n.law;
    const bool integrated = values.phase == "uniform" && d_mu > 1 && !has_tied_phase();

    d_clusters.emplace(
        ingredients{ d_key, values.spectrum, who.weights, law.dominant, d_sight },
        n.fewest,
        integrated ? gaussians_in(d_mu) : n.most,
        3 * d_half_block);
    if (d_half_block != 0) {
        d_draws.emplace(d_half_block, d_key[purpose::draws]);
    }
    d_branch.emplace(make_branch(values, n.fewest));
    if (n.most != n.fewest) {
        d_mixture.emplace(*d_branch,
                          d_upper.emplace(make_branch(values, n.most)),
                          mixture_probability(d_mu),
                          d_key[purpose::mixture],
                          who.correlated);
    }
    if (n.clocked) {
        d_clock.emplace(*d_clusters, law);
    }
    if (integrated) {
        d_phase.emplace(*d_clusters, d_mu, sequential());
    }
}

branch process::make_branch(const parameters& values, unsigned n)
{
    const gamma_law law = law_of(values);
    if (d_half_block != 0) {
        return { *d_clusters, n, rank_map(*d_clusters, n, law, d_half_block, *d_draws) };
    }
    const bool exact = values.method == "exact";
    return { *d_clusters, n, *remembered(std::tuple{ n, law, exact }, [&] {
                return fixed_map(n, law, exact);
            }) };
}

bool process::prime(instant t)
{
    if (!d_clusters) {
        return false;
    }
    const std::uint64_t point = (t + d_shift).whole;
    if (d_half_block == 0) {
        return d_clusters->step_towards(point, ahead_of(point));
    }
    // The frame's first knots lie before t, and their map needs the half-block before
    // theirs. The ring cannot hold that and the lead at once, so it is counted on the
    // way.
    const std::uint64_t first = (point - gaussians::hop) / d_half_block * d_half_block;
    for (std::optional<branch>* each : { &d_branch, &d_upper }) {
        if (*each && (*each)->lacks_count(first - 1)) {
            if (d_clusters->step_towards(first - d_half_block, first)) {
                return true;
            }
            (*each)->count(first - 1);
        }
    }
    return d_clusters->step_towards(first, ahead_of(point));
}

void process::begin()
{
    while (prime()) {
    }
    if (d_clock) {
        // At a given s the level has the reference process's distribution; it has the
        // target's at a t that is unrelated to s. So the clock starts a long, random
        // while earlier.
        const double run_up =
            (1 + d_key[purpose::clock].uniform()) * 64 * grid_per_period;
        d_clock->anchor(origin - instant::from(run_up), origin);
    }
    // Make the first maps now, so that the first samples do not wait for them.
    output_buffer unused;
    evaluate(times::only(origin - instant::from(1)), unused.all(), true);
    evaluate(times::only(origin), unused.all(), true);
}

void process::warm_up(instant s)
{
    if (d_phase) {
        d_phase->prepare(s.whole);
    } else if (d_clusters) {
        d_clusters->require(s.whole, s.whole);
    }
}

void process::follow(instant t, instant s)
{
    d_started = s.whole;
    d_shift = s - t;
    ease_in();
    if (d_clock) {
        d_clock->anchor(t, s);
    }
}

void process::keep(archive& state)
{
    state(d_started, d_shift);
    if (state.loading() && d_started != 0) {
        ease_in();
    }
    if (d_clock) {
        d_clock->keep(state);
    }
}

void process::ease_in()
{
    for (std::optional<branch>* each : { &d_branch, &d_upper }) {
        if (*each) {
            (*each)->ease_in({ d_started, 0 });
        }
    }
}

instant process::gaussian_time(instant t)
{
    times when = times::only(t);
    return d_clock ? d_clock->take(when).front() : t + d_shift;
}

void process::evaluate(times when, outputs out, bool with_phase)
{
    if (!d_clusters) {
        for (float* each : { out.value, out.real, out.imag }) {
            std::fill_n(each, when.size + slack - 1, 0.F);
        }
        d_sight.add(1, when, out.real, out.imag);
        return;
    }
    when.start = d_clock ? when.start : when.start + d_shift;
    while (when.size != 0) {
        const times run = d_clock ? d_clock->take(when) : std::exchange(when, {});
        if (d_mixture) {
            d_mixture->evaluate(run, out);
        } else {
            d_branch->evaluate(run, out);
        }
        if (with_phase) {
            add_phase(run, out);
        }
        work_ahead(run);
        out = out + run.size;
    }
}

void process::add_phase(const times& when, outputs out)
{
    if (d_phase) {
        d_phase->evaluate(when, out.real, out.imag);
        return;
    }
    kernels().unit_pairs(out.real, out.imag, when.size);
    if (d_kappa > 0) {
        // The exact method leaves each link's Gaussians at a time of their own, but the
        // links' lines of sight must keep to the channel's.
        d_sight.undoing(d_shift).turn(when, out.real, out.imag);
    }
}

//! The Gaussians are kept a block and a hop ahead. After follow() that lead builds up at
//! a pace that meets rank_map::ease_in().
std::uint64_t process::ahead_of(std::uint64_t point) const
{
    const std::uint64_t lead = 2 * d_half_block + gaussians::hop +
                               2 * mixture::search_length + cluster_phase::span_length;
    const std::uint64_t run = point > d_started ? point - d_started : 0;
    return point + std::min(lead, 4 * std::min(run, lead));
}

void process::work_ahead(const times& done)
{
    const std::uint64_t point = done.back().whole + d_early;
    d_clusters->work_until(ahead_of(point));
    if (d_early == 0) {
        return;
    }
    d_branch->prepare(point);
    if (d_mixture) {
        d_upper->prepare(point);
        d_mixture->prepare(point);
    }
    if (d_phase) {
        d_phase->prepare(point);
    }
}

} // namespace gr::alphamu::engine
