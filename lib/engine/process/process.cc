// SPDX-License-Identifier: GPL-3.0-or-later
#include "engine/process/process.h"

#include "engine/levels/exact_map.h"
#include "support/remembered.h"

#include <tuple>

namespace gr::alphamu::engine {
namespace {

bool half_integer(double mu) { return 2 * mu == std::floor(2 * mu); }

bool steadied(const parameters& values)
{
    return values.phase == "uniform" && values.mu > 1;
}

unsigned gaussians_in(double mu) { return static_cast<unsigned>(std::ceil(2 * mu)); }

level_table fixed_map(unsigned n, double mu, bool exact)
{
    const gamma_curve curve(n / 2.0);
    if (half_integer(mu)) {
        return { curve, [](double log_x) { return log_x; } };
    }
    if (exact) {
        return { curve,
                 [map = exact_map(mu)](double log_x) { return map.log_z(log_x); } };
    }
    return inverse_map(curve, gamma_curve(mu));
}

} // namespace

process::process(const parameters& values, random_key key)
    : process(values, key, choose_sizes(values, key))
{
}

process::process(const parameters& values, random_key key, sizes n)
    : d_key(key),
      d_half_block(values.method == "rank" ? values.window * grid_per_period / 2 : 0),
      d_clusters(key[purpose::gaussians],
                 values.spectrum,
                 n.fewest,
                 steadied(values) ? gaussians_in(values.mu) : n.most,
                 3 * d_half_block),
      d_branch(make_branch(values, n.fewest))
{
    if (n.most != n.fewest) {
        d_mixture.emplace(d_branch,
                          d_upper.emplace(make_branch(values, n.most)),
                          mixture_probability(values.mu),
                          key[purpose::mixture]);
    }
    if (values.method == "exact" && !half_integer(values.mu)) {
        d_clock.emplace(d_clusters, values.mu);
    }
    if (steadied(values)) {
        d_phase.emplace(d_clusters, values.mu, sequential());
    }
}

process::sizes process::choose_sizes(const parameters& values, random_key key)
{
    const unsigned upper = gaussians_in(values.mu);
    if (values.method == "exact" || half_integer(values.mu) || upper == 1) {
        return { upper, upper };
    }
    if (values.mixture == "once") {
        const bool lower =
            key[purpose::mixture].uniform() < mixture_probability(values.mu);
        const unsigned n = lower ? upper - 1 : upper;
        return { n, n };
    }
    return { upper - 1, upper };
}

branch process::make_branch(const parameters& values, unsigned n)
{
    if (d_half_block != 0) {
        // Both reference processes take the same draws, so that their outputs stay close
        // and meet.
        return { d_clusters,
                 n,
                 rank_map(
                     d_clusters, n, values.mu, d_half_block, d_key[purpose::draws]) };
    }
    const bool exact = values.method == "exact";
    return { d_clusters, n, remembered(std::tuple{ n, values.mu, exact }, [&] {
                 return fixed_map(n, values.mu, exact);
             }) };
}

void process::begin()
{
    if (d_clock) {
        // At a given s the level has the reference process's distribution; it has the
        // target's at a t that is unrelated to s. So the clock starts a long, random
        // while earlier.
        const double run_up =
            (1 + d_key[purpose::clock].uniform()) * 64 * grid_per_period;
        d_clock->anchor(origin - instant::from(run_up), origin);
    }
    // Fill the first blocks now, so that the first samples do not wait for them.
    d_clusters.require(origin.whole - 2 * d_half_block, origin.whole);
    output_buffer unused;
    evaluate(times::only(origin), unused.all(), true);
}

void process::warm_up(instant s)
{
    d_clusters.require(s.whole, s.whole);
    if (d_phase) {
        d_phase->prepare(s.whole);
    }
}

void process::follow(instant t, instant s)
{
    d_started = s.whole;
    d_shift = s - t;
    d_branch.ease_in(s);
    if (d_upper) {
        d_upper->ease_in(s);
    }
    if (d_clock) {
        d_clock->anchor(t, s);
    }
}

instant process::gaussian_time(instant t)
{
    times when = times::only(t);
    return d_clock ? d_clock->take(when).front() : t + d_shift;
}

double process::turns_at(instant t)
{
    output_buffer out;
    evaluate(times::only(t), out.all(), true);
    return turns_of(out.real[0], out.imag[0]);
}

void process::evaluate(times when, outputs out, bool with_phase)
{
    if (d_clock) {
        while (when.size != 0) {
            const times run = d_clock->take(when);
            d_branch.evaluate(run, out);
            if (with_phase) {
                add_phase(run, out);
            }
            work_ahead(run.start.whole);
            out = out + run.size;
        }
        return;
    }
    when.start = when.start + d_shift;
    if (d_mixture) {
        d_mixture->evaluate(when, out);
    } else {
        d_branch.evaluate(when, out);
    }
    if (with_phase) {
        add_phase(when, out);
    }
    work_ahead(when.start.whole);
}

void process::add_phase(const times& when, outputs out)
{
    if (d_phase) {
        d_phase->evaluate(when, out.real, out.imag);
    } else {
        kernels().unit_pairs(out.real, out.imag, when.size);
    }
}

//! Keeps the Gaussians a block and a hop ahead. After follow() that lead builds up at a
//! pace that meets rank_map::ease_in().
void process::work_ahead(std::uint64_t point)
{
    const std::uint64_t lead = 2 * d_half_block + gaussians::hop +
                               mixture::segment_length + cluster_phase::span_length;
    const std::uint64_t run = point > d_started ? point - d_started : 0;
    d_clusters.work_until(point + std::min(lead, 4 * std::min(run, lead)));
}

} // namespace gr::alphamu::engine
