// SPDX-License-Identifier: GPL-3.0-or-later
#include "channel/channel.h"

#include "channel/skip_limits.h"
#include "parameters/checks.h"
#include "parameters/link_matrix.h"
#include "support/no_denormals.h"

namespace gr::alphamu {
namespace {

//! Raise it when a state's layout or meaning changes.
constexpr std::uint64_t state_format = 1;

mimo_parameters completed(mimo_parameters values)
{
    checks::assign_changes(values, {});
    values.seed = resolve_seed(values.seed);
    return values;
}

} // namespace

channel::channel(const mimo_parameters& values, std::uint32_t flat_path)
    : channel(completed(values),
              values.profile.delays.empty() ? flat_path : 1,
              checked_link_matrix(values))
{
}

channel::channel(mimo_parameters values,
                 std::uint32_t first_path,
                 const square_matrix& links)
    : d_wanted{ std::make_shared<const mimo_parameters>(std::move(values)), 1 },
      d_links(
          d_wanted.values->seed.value_or(0), first_path, d_wanted.values->paths(), links),
      d_signal(*d_wanted.values, first_path),
      d_preparer([this] {
          try {
              settle(latest());
          } catch (const std::bad_alloc&) { // the stream asks again
          }
          d_requested = true;
      })
{
    settle(d_wanted);
}

channel::~channel() { d_ending = true; }

void channel::pass(const ports& arrays, std::size_t n)
{
    if (arrays.n_gains > n_gains()) {
        throw std::invalid_argument("n_gains must be from 0 to the number of paths (" +
                                    std::to_string(n_gains()) + "), got " +
                                    std::to_string(arrays.n_gains));
    }
    take_requests();
    const no_denormals guard;
    const std::lock_guard lock(d_running);
    d_signal.pass(d_links, arrays, n);
    d_begun.store(d_links.position() != 0, std::memory_order_relaxed);
}

void channel::envelope(float* out, std::size_t n)
{
    take_requests();
    const no_denormals guard;
    const std::lock_guard lock(d_running);
    signal_path::envelope(d_links, out, n);
    d_begun.store(d_links.position() != 0, std::memory_order_relaxed);
}

void channel::skip(std::uint64_t n)
{
    const no_denormals guard;
    const std::lock_guard lock(d_running);
    move_on(n);
    d_signal.push_silence(n);
}

void channel::advance(std::uint64_t n)
{
    const no_denormals guard;
    const std::lock_guard lock(d_running);
    move_on(n);
}

void channel::move_on(std::uint64_t n)
{
    if (n > max_position - std::min(d_links.position(), max_position)) {
        throw std::invalid_argument("n must keep the position within 2^60 samples, got " +
                                    std::to_string(n));
    }
    if (d_links.sequential() &&
        static_cast<double>(n) * d_links.streams()[0].speed().doppler >
            max_walked_periods) {
        throw std::invalid_argument(
            "n must span at most 1e9 Doppler periods with method \"exact\", got " +
            std::to_string(n) + " samples");
    }
    d_links.skip(n);
}

void channel::reset() { settle(latest(), true); }

void channel::update(const selective_changes& wanted) { settle(ask(wanted)); }

void channel::request(const selective_changes& wanted)
{
    ask(wanted);
    d_requested = true;
    if ((wanted.mu || wanted.kappa) && d_begun) { // an idle stream would not pass it on
        d_preparer.request();
    }
}

channel::version channel::latest() const
{
    const std::lock_guard lock(d_asking);
    return d_wanted;
}

channel::version channel::ask(const selective_changes& wanted)
{
    const std::lock_guard lock(d_asking);
    auto next = std::make_shared<mimo_parameters>(*d_wanted.values);
    checks::assign_changes(*next, wanted);
    checks::check_paths(*next, d_links.correlated());
    d_wanted = { std::move(next), d_wanted.number + 1 };
    return d_wanted;
}

void channel::settle(version next, bool restart)
{
    const no_denormals guard;
    // It outlives the lock, so that what is left is freed outside it.
    link_bank::preparation ready;
    std::unique_lock lock(d_running);
    while (!d_ending) {
        if (restart && next.number < d_applied.number) {
            next = d_applied;
            ready = {};
        } else if (!restart && next.number <= d_applied.number) {
            return; // a later version, which includes this one, got there first
        }
        if (!d_links.lacks(*next.values, restart, ready)) {
            if (restart) {
                d_signal.push_silence(max_position);
            }
            apply(next, ready);
            return;
        }
        lock.unlock();
        d_links.build(*next.values, ready, d_ending);
        lock.lock();
    }
}

void channel::apply(const version& next, const link_bank::preparation& ready)
{
    d_seconds_then = ready.fresh ? 0 : seconds();
    d_links.apply(*next.values, ready);
    d_signal.set(*next.values);
    d_position_then = d_links.position();
    d_applied = next;
}

//! Applies what was requested, if that needs no preparation or nothing has come out yet.
void channel::take_requests()
{
    if (!d_requested || !d_requested.exchange(false)) {
        return;
    }
    const version next = latest();
    const no_denormals guard;
    link_bank::preparation ready;
    std::unique_lock lock(d_running);
    if (next.number <= d_applied.number) {
        return;
    }
    if (!d_links.lacks(*next.values, false, ready)) {
        apply(next, ready);
    } else if (ready.fresh) {
        lock.unlock();
        settle(next);
    } else {
        d_preparer.request();
    }
}

std::uint64_t channel::position() const
{
    const std::lock_guard lock(d_running);
    return d_links.position();
}

long double channel::seconds() const
{
    return d_seconds_then +
           static_cast<long double>(d_links.position() - d_position_then) /
               d_applied.values->samp_rate;
}

channel::clock channel::read_clock()
{
    take_requests();
    const std::lock_guard lock(d_running);
    const double periods =
        d_links.streams()[0].speed().doppler * static_cast<double>(n_gains());
    return { seconds(), d_applied.values->samp_rate, d_links.sequential() ? periods : 0 };
}

std::string channel::state()
{
    archive saved;
    keep(saved);
    return saved.bytes();
}

void channel::restore(const std::string& state)
{
    archive saved(state);
    try {
        keep(saved);
        archive::expect(saved.finished());
    } catch (const std::invalid_argument&) {
        reset(); // half a state is no stream at all
        throw;
    }
}

void channel::keep(archive& state)
{
    const no_denormals guard;
    const std::lock_guard lock(d_running);
    const std::array<std::uint64_t, 3> own{ state_format,
                                            n_gains(),
                                            d_applied.values->seed.value_or(0) };
    auto stored = own;
    state(stored);
    archive::expect(stored == own);
    d_links.keep(state, *d_applied.values);
    d_signal.keep(state);
}

mimo_parameters as_mimo(const parameters& values)
{
    return { values.alpha, values.mu, values.doppler, values.samp_rate,
             {},           { 1, 1 },  values };
}

mimo_parameters as_mimo(const selective_parameters& values)
{
    validate(values); // which, unlike the channel, refuses a profile of no paths
    return { values.alpha,   values.mu, values.doppler, values.samp_rate,
             values.profile, { 1, 1 },  values };
}

selective_changes as_selective(const changes& wanted)
{
    selective_changes same;
    assign_given(same, wanted);
    return same;
}

} // namespace gr::alphamu
