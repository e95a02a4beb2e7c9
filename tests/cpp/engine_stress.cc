// SPDX-License-Identifier: GPL-3.0-or-later

// The flat engine under the sanitizers: random parameters, cuts and changes on buffers of
// the exact size, on every SIMD target, and then setters from other threads.

#include "engine/instant.h"
#include "engine/kernels/kernels.h"
#include "generated/parameter_table.h"
#include "require.h"
#include "targets.h"

#include <gnuradio/alphamu/fader.h>
#include <gnuradio/alphamu/rank_match.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <cmath>
#include <random>
#include <thread>
#include <vector>

using namespace gr::alphamu;
using engine::cfloat;

namespace {

changes random_changes(std::mt19937_64& random, bool exact)
{
    changes made;
    made.alpha = pick(random, { 0.1, 2.4, 50.0 });
    made.mu = pick(random,
                   { exact ? limits::exact_min_mu : table::mu.low,
                     0.5,
                     0.75,
                     1.0,
                     1.3,
                     3.4,
                     3.9,
                     6.2 });
    made.doppler = pick(random, { 0.0, 1e-9, 1e-4, 5e-4, 1e-3, 1e-2, 0.5 });
    made.kappa = pick(random, { 0.0, 0.0, 0.0, 0.3, 1000.0, HUGE_VAL });
    made.freq_offset = pick(random, { 0.0, 0.0, -0.5, 2e-4 });
    return made;
}

void cut_streams_agree(std::mt19937_64& random)
{
    options rest;
    rest.seed = random();
    rest.method = pick(random, { "rank", "rank", "inverse", "exact" });
    rest.spectrum = pick(random, { "jakes", "flat", "gaussian" });
    rest.window = pick(random, { 16, 17, 300, 2048 });
    const bool exact = rest.method == "exact";
    const parameters values =
        updated({ 2, 1, 0, 1, rest }, random_changes(random, exact));
    fader whole(values);
    fader cut(values);

    for (int round = 0; round < 4; ++round) {
        std::vector<cfloat> expected(1 + random() % 5000);
        whole.gains(expected.data(), expected.size());
        require(all_finite(expected), "gains are finite");

        const std::size_t skipped = random() % expected.size();
        cut.skip(skipped);
        std::vector<float> envelope(random() % (expected.size() - skipped));
        cut.envelope(envelope.data(), envelope.size());
        std::vector<cfloat> faded(expected.size() - skipped - envelope.size(), 1);
        cut.apply(faded.data(), faded.data(), faded.size());
        require(std::equal(faded.rbegin(), faded.rend(), expected.rbegin()),
                "cuts change no bit");

        const changes next = random_changes(random, exact);
        const std::uint64_t far = exact || random() % 3 != 0 ? 0 : random() >> 8;
        for (fader* each : { &whole, &cut }) {
            each->update(next);
            each->skip(far);
        }
    }
}

void setters_from_other_threads(const char* method)
{
    options rest;
    rest.method = method;
    fader shared({ 2.4, 1.3, 1e-3, 1, rest });
    std::atomic<int> busy{ 2 };
    const auto change = [&](std::uint64_t seed) {
        std::mt19937_64 random(seed);
        for (int round = 0; round < 12; ++round) {
            shared.update(random_changes(random, true));
            if (shared.values().mu > 6 && shared.position() > 0) {
                shared.reset();
            }
        }
        --busy;
    };
    std::thread first(change, 1);
    std::thread second(change, 2);
    bool finite = true;
    for (std::vector<cfloat> gains(300); busy > 0; std::this_thread::yield()) {
        shared.gains(gains.data(), gains.size());
        finite = finite && all_finite(gains);
    }
    first.join();
    second.join();
    require(finite, "gains are finite while setters run");
}

void clock_arithmetic_is_exact(std::mt19937_64& random)
{
    const engine::instant step{ random() % 4, random() };
    const std::uint64_t n = random() >> 4;
    engine::instant sum; // by doubling and adding
    for (int bit = 63; bit >= 0; --bit) {
        sum = sum + sum + ((n >> bit) % 2 == 1 ? step : engine::instant{});
    }
    const engine::instant gap = step * n - sum;
    require(gap.whole == 0 && gap.part == 0, "a product is the sum of its steps");
}

} // namespace

int main()
{
    std::mt19937_64 random(0);
    on_each_target(12, [&] {
        cut_streams_agree(random);
        clock_arithmetic_is_exact(random);
    });
    setters_from_other_threads("rank");
    setters_from_other_threads("exact");
    require(rank_match({ 2, 1, 2 }, { 7, 9, 8 }) == std::vector<double>{ 8, 7, 9 },
            "rank_match");
}
