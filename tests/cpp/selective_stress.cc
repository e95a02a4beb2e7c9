// SPDX-License-Identifier: GPL-3.0-or-later
// Drives the tapped delay line to its limits, for the sanitizers to watch.
#include "require.h"

#include <gnuradio/alphamu/selective_fader.h>

#include <algorithm>
#include <atomic>
#include <cmath>
#include <complex>
#include <cstdio>
#include <random>
#include <stdexcept>
#include <thread>
#include <vector>

namespace {

using namespace gr::alphamu;
using samples = std::vector<std::complex<float>>;

samples sweep(std::size_t n)
{
    samples x(n);
    for (std::size_t i = 0; i < n; ++i) {
        x[i] = std::polar(1.0F, static_cast<float>(i * i % 1009));
    }
    return x;
}

selective_parameters channel_with(const std::vector<double>& delays)
{
    options rest;
    rest.window = 32;
    return { 2.4, 1.3, 1e-3, 1.0, { delays, std::vector<double>(delays.size()) }, rest };
}

//! Each piece has buffers of just its size, so that a step past an end is caught.
void pieces_in_place_equal_one_call()
{
    const auto values = channel_with({ 0, 0.5, 1023.25, 65535.5, 65536 });
    const samples x = sweep(150000); // twice round the history
    samples whole(x.size());
    selective_fader(values).apply(x.data(), whole.data(), x.size());

    selective_fader channel(values);
    std::mt19937 random(1);
    for (std::size_t done = 0; done < x.size();) {
        const std::size_t n =
            std::min<std::size_t>(random() % (2U << random() % 12), x.size() - done);
        samples piece(&x[done], &x[done] + n);
        samples first(n);
        samples second(n);
        std::complex<float>* const gains[] = { first.data(), second.data() };
        channel.apply(piece.data(), piece.data(), n, gains, random() % 3);
        require(std::equal(piece.begin(), piece.end(), &whole[done]), "chunk invariance");
        done += n;
    }
    require(channel.position() == x.size(), "position");
}

template <class Action>
bool is_refused(const Action& action)
{
    try {
        action();
    } catch (const std::invalid_argument&) {
        return true;
    }
    return false;
}

void limits_are_kept()
{
    require(is_refused([] { selective_fader{ channel_with({}) }; }), "no paths");
    require(is_refused([] { selective_fader{ channel_with(std::vector<double>(129)) }; }),
            "too many paths");
    require(is_refused([] { selective_fader{ channel_with({ 65536.01 }) }; }),
            "long delay");
    require(
        is_refused([] {
            selective_fader(channel_with({ 0 })).apply(nullptr, nullptr, 0, nullptr, 2);
        }),
        "more gain outputs than paths");
}

void change_at_random(selective_fader& channel, std::mt19937& random)
{
    const auto between = [&random](double low, double high) {
        return low + (high - low) * static_cast<double>(random()) / std::mt19937::max();
    };
    selective_changes wanted;
    wanted.alpha = per_path{ between(0.5, 6), between(0.5, 6), between(0.5, 6) };
    wanted.mu = between(0.3, 4);
    wanted.samp_rate = between(1, 8192);
    wanted.doppler = *wanted.samp_rate * between(0, 0.02);
    wanted.r_hat = random() % 2 == 0 ? std::nullopt : std::optional(between(0.1, 10));
    channel.update(wanted);

    wanted.samp_rate = 8193; // takes the last path past the longest delay
    require(is_refused([&] { channel.update(wanted); }), "delay after a new rate");
    require(channel.values().samp_rate <= 8192, "a refused change left no trace");
    if (random() % 16 == 0) {
        channel.reset();
    }
}

void setters_from_another_thread()
{
    selective_fader channel(channel_with({ 0, 0.37, 8 }));
    std::atomic<int> calls = 0;
    std::atomic<bool> finished = false;
    std::thread setter([&] {
        std::mt19937 random(2);
        for (int round = 0; round < 100; ++round) {
            // Relaxed, so that this pacing hides no race from the thread sanitizer.
            while (calls.load(std::memory_order_relaxed) < round) {
                std::this_thread::yield();
            }
            change_at_random(channel, random);
        }
        finished = true;
    });

    const samples x = sweep(1500);
    samples y(x.size());
    while (!finished) {
        channel.apply(x.data(), y.data(), x.size());
        require(all_finite(y), "finite output");
        calls.fetch_add(1, std::memory_order_relaxed);
    }
    setter.join();
}

} // namespace

int main()
try {
    pieces_in_place_equal_one_call();
    limits_are_kept();
    setters_from_another_thread();
    return 0;
} catch (const std::exception& error) {
    std::fprintf(stderr, "failed: %s\n", error.what());
    return 1;
}
