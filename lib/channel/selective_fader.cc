// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/alphamu/selective_fader.h>

#include "delay_line/fractional_delay.h"
#include "delay_line/history.h"
#include "delay_line/kernels.h"
#include "engine/kernels/kernels.h"
#include "parameters/checks.h"
#include "support/fair_mutex.h"

#include <gnuradio/alphamu/fader.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <mutex>
#include <numeric>
#include <stdexcept>
#include <vector>

namespace gr::alphamu {
namespace {

using multipath::fractional_delay;
using multipath::sample;

//! Samples taken through all the paths at a time, so that they stay in the cache.
constexpr std::size_t chunk = 4096;
static_assert(chunk % multipath::filter_batch == 0);

constexpr std::size_t longest_read = chunk + multipath::filter_length;

//! Always the longest delay allowed, so that a new sample rate finds its past there.
constexpr std::size_t history_depth =
    selective_parameters::max_delay_samples + longest_read;

struct path {
    std::unique_ptr<fader> process;
    float amplitude;
    fractional_delay delay;
};

std::vector<double> linear_powers(const delay_profile& profile)
{
    std::vector<double> powers = profile.powers_db;
    for (double& power : powers) {
        power = std::pow(10.0, power / 10);
    }
    if (profile.normalize) {
        const double total = std::accumulate(powers.begin(), powers.end(), 0.0);
        for (double& power : powers) {
            power /= total;
        }
    }
    return powers;
}

std::optional<double> pick(const std::optional<per_path>& values, std::size_t index)
{
    return values ? std::optional(values->of(index)) : std::nullopt;
}

} // namespace

class selective_fader::impl
{
public:
    explicit impl(const selective_parameters& values)
        : d_values(checks::checked_and_seeded(values))
    {
        const std::vector<double> powers = linear_powers(d_values.profile);
        for (std::uint32_t index = 0; index < powers.size(); ++index) {
            // Path number 0 is the flat channel's, which no path here may repeat.
            d_paths.push_back({ std::make_unique<fader>(d_values.of(index), index + 1),
                                static_cast<float>(std::sqrt(powers[index])),
                                delay_of(index) });
        }
    }

    void apply(const sample* in,
               sample* out,
               std::size_t n,
               sample* const* gains_out,
               std::size_t n_gains)
    {
        if (n_gains > d_paths.size()) {
            throw std::invalid_argument(
                "n_gains must be from 0 to the number of paths (" +
                std::to_string(d_paths.size()) + "), got " + std::to_string(n_gains));
        }
        const std::lock_guard lock(d_running);
        for (std::size_t done = 0; done < n; done += chunk) {
            const std::size_t count = std::min(chunk, n - done);
            d_input.push(in + done, count);
            std::fill_n(out + done, count, sample{});
            for (std::size_t index = 0; index < d_paths.size(); ++index) {
                sample* gains = index < n_gains ? gains_out[index] + done : nullptr;
                add_path(d_paths[index], count, out + done, gains);
            }
        }
    }

    void reset()
    {
        const std::lock_guard change(d_changing);
        const std::lock_guard lock(d_running);
        for (const path& each : d_paths) {
            each.process->reset();
        }
        d_input.clear();
    }

    void update(const selective_changes& wanted)
    {
        const std::lock_guard change(d_changing);
        selective_parameters next = updated(d_values, wanted);

        // A new mu takes each path a while to prepare, so the stream runs on meanwhile.
        std::unique_lock lock(d_running, std::defer_lock);
        if (next.mu == d_values.mu) {
            lock.lock();
        }
        for (std::size_t index = 0; index < d_paths.size(); ++index) {
            d_paths[index].process->update({ pick(wanted.alpha, index),
                                             pick(wanted.mu, index),
                                             wanted.doppler,
                                             wanted.samp_rate,
                                             wanted.r_hat });
        }
        if (!lock.owns_lock()) {
            lock.lock();
        }
        d_values = std::move(next);
        if (wanted.samp_rate) {
            for (std::size_t index = 0; index < d_paths.size(); ++index) {
                d_paths[index].delay = delay_of(index);
            }
        }
    }

    selective_parameters values() const
    {
        const std::lock_guard lock(d_running);
        return d_values;
    }

    std::uint64_t position() const
    {
        const std::lock_guard lock(d_running);
        return d_paths.front().process->position();
    }

private:
    fractional_delay delay_of(std::size_t index) const
    {
        return fractional_delay(d_values.profile.delays[index] * d_values.samp_rate);
    }

    //! Adds the newest n samples, delayed and faded by one path.
    void add_path(const path& one, std::size_t n, sample* out, sample* gains_out)
    {
        const sample* delayed = one.delay.read(d_input, n, d_echo.data());
        one.process->gains(d_gains.data(), n);
        engine::kernels().add_product(delayed, d_gains.data(), one.amplitude, out, n);
        if (gains_out != nullptr) {
            std::transform(d_gains.begin(),
                           d_gains.begin() + n,
                           gains_out,
                           [scale = one.amplitude](sample gain) { return scale * gain; });
        }
    }

    alignas(64) std::array<sample, chunk> d_echo{};
    alignas(64) std::array<sample, chunk> d_gains{};
    //! Held, and taken first, by whoever changes the parameters.
    std::mutex d_changing;
    mutable fair_mutex d_running;
    selective_parameters d_values;
    std::vector<path> d_paths;
    multipath::history d_input{ history_depth, longest_read };
};

selective_fader::selective_fader(const selective_parameters& values)
    : d_impl(std::make_unique<impl>(values))
{
}

selective_fader::~selective_fader() = default;

void selective_fader::apply(const sample* in,
                            sample* out,
                            std::size_t n,
                            sample* const* gains_out,
                            std::size_t n_gains)
{
    d_impl->apply(in, out, n, gains_out, n_gains);
}

void selective_fader::reset() { d_impl->reset(); }

void selective_fader::update(const selective_changes& wanted) { d_impl->update(wanted); }

selective_parameters selective_fader::values() const { return d_impl->values(); }

std::uint64_t selective_fader::position() const { return d_impl->position(); }

unsigned selective_fader::latency() { return fractional_delay::latency; }

} // namespace gr::alphamu
