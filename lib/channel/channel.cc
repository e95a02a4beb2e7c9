// SPDX-License-Identifier: GPL-3.0-or-later
#include "channel/channel.h"

#include "channel/arrays.h"
#include "channel/live_values.h"
#include "parameters/link_matrix.h"
#include "support/no_denormals.h"

namespace gr::alphamu {
namespace {

//! Raise it when a state's layout or meaning changes.
constexpr std::uint64_t state_format = 3;

//! Keeps the channel's clock, at four grid points a sample, inside its 64 bits.
constexpr std::uint64_t max_position = std::uint64_t{ 1 } << limits::max_position_bits;

//! Bounds the memory that calls of prepare() can hold.
constexpr std::size_t max_spares = 8;

} // namespace

channel::channel(const mimo_parameters& values, std::uint32_t flat_path, bool reciprocal)
    : channel(resolved(values), link_matrix(values), flat_path, reciprocal)
{
}

channel::channel(const mimo_parameters& values,
                 const square_matrix& links,
                 std::uint32_t flat_path,
                 bool reciprocal)
    : d_versions(values, !links.is_identity()),
      d_links(
          values.seed.value_or(0), first_path(values, flat_path), values.paths(), links),
      d_signal(values, first_path(values, flat_path), reciprocal),
      d_preparer([this] {
          try {
              settle(d_versions.latest());
          } catch (const std::bad_alloc&) { // the stream asks again
          }
          d_requested = true;
      })
{
    settle(d_versions.latest());
}

channel::~channel() { d_ending = true; }

// Changes

void channel::update(const selective_changes& wanted)
{
    const version next = d_versions.add(wanted);
    try {
        settle(next);
    } catch (...) { // it was interrupted, and goes on as a request
        d_requested = true;
        throw;
    }
}

void channel::reset() { settle(d_versions.add({}, true)); }

void channel::request(const selective_changes& wanted)
{
    d_versions.add(wanted);
    d_requested = true;
    if ((wanted.mu || wanted.kappa) && d_begun) { // an idle stream would not pass it on
        d_preparer.request();
    }
}

//! Runs on the stream's thread, which waits for new processes only before its first
//! sample.
void channel::take_requests()
{
    if (!d_requested || !d_requested.exchange(false)) {
        return;
    }
    const version next = d_versions.latest();
    link_bank::preparation ready;
    if (try_to_apply(next, ready)) {
        return;
    }
    if (position() == 0) {
        settle(next);
    } else {
        d_preparer.request();
    }
}

//! Brings the streams to a version. They run on while its processes are made.
void channel::settle(const version& next)
{
    const no_denormals guard;
    link_bank::preparation ready;
    while (!d_ending && !try_to_apply(next, ready)) {
        d_links.build(*next.values, ready, d_ending);
    }
}

//! Returns false if processes are missing, which `ready` then lists.
bool channel::try_to_apply(const version& next, link_bank::preparation& ready)
{
    const no_denormals guard;
    const std::lock_guard lock(d_running);
    if (next.number <= d_applied.number) {
        return true; // a later version, which includes this one, got there first
    }
    const mimo_parameters& values = *next.values;
    const bool restart = next.restarts != d_applied.restarts;
    if (d_links.lacks(values, restart, ready)) {
        take_spares(values, ready);
        if (d_links.lacks(values, restart, ready)) {
            return false;
        }
    }
    if (restart) {
        d_signal.push_silence(max_position);
        d_clock.start(0);
    }
    d_links.apply(motion::course::left_to_streams(values), ready);
    d_signal.set(values, d_links.position(), next.tracks != d_applied.tracks);
    d_clock.set_rate(d_links.position(), values.samp_rate);
    d_applied = next;
    return true;
}

void channel::prepare(const selective_changes& coming, std::uint64_t n)
{
    const no_denormals guard;
    spares made{ d_versions.after(coming), {} };
    std::unique_lock lock(d_running);
    check_leap(n, 1);
    if (!d_links.lacks(made.values, false, made.ready)) {
        return;
    }
    const engine::instant step = engine::instant::from(
        d_links.streams()[0].speed().doppler * engine::grid_per_period);
    lock.unlock();

    made.ready.fresh = false;
    for (auto& [number, takes_over] : made.ready.missing) {
        takes_over = takes_over + step * n;
    }
    d_links.build(made.values, made.ready, d_ending);

    lock.lock();
    d_spares.push_back(std::move(made));
    if (d_spares.size() > max_spares) {
        made = std::move(d_spares.front()); // and so is freed after the lock is
        d_spares.pop_front();
    }
}

void channel::take_spares(const mimo_parameters& values, link_bank::preparation& ready)
{
    const auto found =
        std::find_if(d_spares.begin(), d_spares.end(), [&](const spares& each) {
            return each.values.mu == values.mu && each.values.kappa == values.kappa &&
                   each.values.alpha == values.alpha;
        });
    if (found == d_spares.end() || ready.fresh) {
        return;
    }
    for (const auto& [number, takes_over] : ready.missing) {
        ready.made[number] = std::move(found->ready.made[number]);
    }
    ready.phases = std::move(found->ready.phases);
    d_spares.erase(found);
}

// The stream

template <class Work>
void channel::run(const Work& work)
{
    take_requests();
    const no_denormals guard;
    const std::lock_guard lock(d_running);
    work();
    d_links.free_replaced();
    d_begun.store(d_links.position() != 0, std::memory_order_relaxed);
}

void channel::pass(const ports& arrays, std::size_t n)
{
    if (arrays.n_gains > n_gains()) {
        throw std::invalid_argument("n_gains must be from 0 to the number of paths (" +
                                    std::to_string(n_gains()) + "), got " +
                                    std::to_string(arrays.n_gains));
    }
    run([&] { d_signal.pass(d_links, arrays, n); });
}

void channel::envelope(float* out, std::size_t n)
{
    run([&] { d_signal.envelope(d_links, out, n); });
}

void channel::gains(cfloat* const* out, std::size_t n, std::uint64_t step)
{
    if (step == 1) {
        pass({ nullptr, nullptr, out, n_gains() }, n);
        return;
    }
    run([&] {
        check_leap(n, step);
        arrays(d_links, d_signal, *d_applied.values, step).gains(out, n);
    });
}

void channel::frequency_response(const std::vector<double>& frequencies,
                                 cfloat* const* out,
                                 std::size_t n,
                                 std::uint64_t step)
{
    run([&] {
        check_leap(n, step);
        arrays(d_links, d_signal, *d_applied.values, step).response(frequencies, out, n);
    });
}

void channel::skip(std::uint64_t n)
{
    run([&] {
        check_leap(n, 1);
        d_links.skip(n);
        d_signal.push_silence(n);
    });
}

std::uint64_t channel::longest_skip(double periods) const
{
    const std::lock_guard lock(d_running);
    return reach(periods);
}

std::uint64_t channel::reach(double periods) const
{
    const std::uint64_t left = max_position - std::min(d_links.position(), max_position);
    const mimo_parameters& values = *d_applied.values;
    const double walked = d_links.sequential() ? values.doppler / values.samp_rate : 0;
    return walked * static_cast<double>(left) > periods
               ? std::min(left, static_cast<std::uint64_t>(periods / walked))
               : left;
}

void channel::check_leap(std::uint64_t n, std::uint64_t step) const
{
    if (step == 0) {
        throw std::invalid_argument("step must be 1 or more, got 0");
    }
    if (const std::uint64_t most = reach(limits::max_walked_periods) / step; n > most) {
        throw std::invalid_argument("n must be from 0 to " + std::to_string(most) +
                                    ", got " + std::to_string(n) +
                                    ": the position ends at 2^60 samples, and method "
                                    "\"exact\" passes at most 1e9 "
                                    "Doppler periods in one call");
    }
}

std::uint64_t channel::position() const
{
    const std::lock_guard lock(d_running);
    return d_links.position();
}

channel::clock channel::read_clock()
{
    clock now{};
    run([&] { now = { d_clock.seconds(d_links.position()), d_clock.rate() }; });
    return now;
}

// Stored states

std::string channel::state()
{
    const no_denormals guard;
    const std::lock_guard lock(d_running);
    archive saved;
    keep_header(saved);
    save_live_values(saved, *d_applied.values);
    d_links.keep(saved, *d_applied.values);
    d_signal.keep(saved);
    d_clock.keep(saved);
    return saved.bytes();
}

void channel::restore(const std::string& state)
{
    archive saved(state);
    keep_header(saved);
    settle(d_versions.add(load_live_values(saved), position() != 0));
    try {
        run([&] {
            d_links.keep(saved, *d_applied.values);
            d_signal.keep(saved);
            d_clock.keep(saved);
        });
        archive::expect(saved.finished());
    } catch (const std::invalid_argument&) {
        reset(); // half a state is no stream at all
        throw;
    }
}

void channel::keep_header(archive& state) const
{
    const std::array<std::uint64_t, 4> own{
        state_format, n_gains(), values()->seed.value_or(0), reciprocal() ? 1U : 0U
    };
    auto stored = own;
    state(stored);
    archive::expect(stored == own);
}

} // namespace gr::alphamu
