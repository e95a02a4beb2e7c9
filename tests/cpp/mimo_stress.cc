// SPDX-License-Identifier: GPL-3.0-or-later

// The MIMO channel under the sanitizers: random antennas, threads, cuts and changes on
// buffers of the exact size, stored states, and requests from another thread.

#include "channel/channel.h"
#include "require.h"
#include "targets.h"

#include <gnuradio/alphamu/mimo_fader.h>

#include <algorithm>
#include <thread>

namespace {

using namespace gr::alphamu;

//! Rows that are allocated one by one, so that a step past an end is caught.
struct signals {
    signals(std::size_t count, std::size_t n, std::size_t first = 0)
        : rows(count, std::vector<cfloat>(n))
    {
        for (std::vector<cfloat>& row : rows) {
            for (std::size_t k = 0; k < n; ++k) {
                row[k] = static_cast<float>((first + k + 5 * starts.size()) % 17) - 8;
            }
            starts.push_back(row.data());
        }
    }

    std::vector<std::vector<cfloat>> rows;
    std::vector<cfloat*> starts;
};

//! It suits every sample rate below, and a channel with so many paths, or 0 if it is
//! flat.
track_ptr random_track(std::mt19937_64& random, std::size_t paths)
{
    track::columns table{ { -1, 0.5, 7, 7, pick(random, { 7.001, 30.0, 3000.0 }) } };
    const auto column = [&](std::initializer_list<double> choices) {
        const bool each = paths != 0 && random() % 2 == 0;
        track::column made{ std::vector<double>(table.time.size() * (each ? paths : 1)),
                            std::vector<std::size_t>(each ? 1 : 0, paths) };
        std::generate(made.values.begin(), made.values.end(), [&] {
            return pick(random, choices);
        });
        return made;
    };
    table.gain_db = column({ 0.0, -6.0, -HUGE_VAL });
    table.freq_offset = column({ 0.0, 0.5, -1e-3 });
    table.phase = column({ 0.0, 3.0, -1e9 });
    table.delay = paths != 0 ? column({ 0.0, 0.01, 0.3, 700.0 }) : track::column();
    table.repeat = random() % 2 == 0;
    return random() % 3 == 0 ? nullptr : std::make_shared<const track>(std::move(table));
}

selective_changes random_changes(std::mt19937_64& random, std::size_t paths = 2)
{
    selective_changes made;
    made.track = random_track(random, paths);
    made.shadow_db = pick(random, { 0.0, 0.0, 8.0 });
    made.mu = pick(random, { 0.3, 1.0, 1.3, 4.2 });
    made.kappa = pick(random, { 0.0, 0.0, 2.0, HUGE_VAL });
    made.samp_rate = pick(random, { 1.0, 1.37, 90.0 });
    made.doppler = *made.samp_rate * pick(random, { 0.0, 1e-5, 4e-4, 1e-3, 0.02 });
    made.freq_offset = pick(random, { 0.0, 0.0, 2e-4, 0.1 });
    made.noise_db = pick<std::optional<double>>(random, { std::nullopt, -10.0 });
    return made;
}

mimo_parameters random_channel(std::mt19937_64& random)
{
    antennas array{ pick(random, { 1, 2, 3 }), pick(random, { 1, 2, 3, 8 }) };
    array.n_tx = array.n_rx == 8 ? 1 : array.n_tx;
    array.correlation = pick(random, { "low", "medium", "high" });
    options rest;
    rest.window = 16;
    rest.seed = random();
    const delay_profile paths{ { 0, 700.4 }, { 0, -3 } };
    const bool flat = array.n_rx == 8 || random() % 4 == 0;
    return { 2.4, 1.3, 1e-5, 1, flat ? delay_profile{} : paths, array, rest };
}

void cuts_threads_and_copies_change_no_bit(std::mt19937_64& random)
{
    mimo_parameters values = random_channel(random);
    mimo_fader whole(values);
    values.threads = pick(random, { 1, 2, 3 });
    auto cut = std::make_unique<mimo_fader>(values);
    const std::size_t all_gains = values.n_tx * values.n_rx * values.paths();

    for (int round = 0; round < 3; ++round) {
        const std::size_t total = 1 + random() % (round == 0 ? 9000 : 2500);
        const signals expected(values.n_rx, total);
        whole.apply(
            signals(values.n_tx, total).starts.data(), expected.starts.data(), total);
        for (std::size_t done = 0; done < total;) {
            const std::size_t n =
                std::min(random() % (2U << random() % 13), total - done);
            const signals out(values.n_rx, n);
            const signals gains(random() % (all_gains + 1), n);
            cut->apply(signals(values.n_tx, n, done).starts.data(),
                       out.starts.data(),
                       n,
                       gains.starts.data(),
                       gains.rows.size());
            for (std::size_t k = 0; k < out.rows.size(); ++k) {
                require(std::equal(out.rows[k].begin(),
                                   out.rows[k].end(),
                                   expected.starts[k] + done),
                        "cuts and threads change no bit");
            }
            done += n;
        }
        const selective_changes next =
            random_changes(random, values.profile.delays.size());
        cut->prepare(next, total);
        const std::vector<double> frequencies(1 + random() % 70, 0.3);
        const std::uint64_t step = pick(random, { 1, 5, 1000 });
        const signals responses(values.n_tx * values.n_rx, 3 * frequencies.size());
        const signals again(values.n_tx * values.n_rx, 3 * frequencies.size());
        whole.frequency_response(frequencies, responses.starts.data(), 3, step);
        cut->frequency_response(frequencies, again.starts.data(), 3, step);
        require(responses.rows == again.rows, "threads change no bit of a response");
        whole.update(next);
        cut->update(next);
        if (round == 1) {
            const std::string state = cut->state();
            cut = std::make_unique<mimo_fader>(cut->values());
            cut->restore(state);
        }
    }
}

void requests_and_setters_from_another_thread(std::mt19937_64& random)
{
    options rest;
    rest.window = 16;
    antennas array;
    array.threads = 2;
    channel shared({ 2.4, 1.3, 1e-5, 1, { { 0, 2.5 }, { 0, 0 } }, array, rest });
    std::atomic<bool> finished = false;
    std::thread asker([&] {
        for (int round = 0; round < 60; ++round) {
            (shared.*(round % 12 == 0 ? &channel::update : &channel::request))(
                random_changes(random));
            std::this_thread::sleep_for(std::chrono::milliseconds(2));
        }
        finished = true;
    });
    const signals data(2, 1500);
    const signals out(2, 1500);
    while (!finished) {
        shared.pass({ data.starts.data(), out.starts.data() }, 1500);
        require(all_finite(out.rows[0]), "finite output while requests come");
    }
    asker.join();
    shared.request(random_changes(random)); // it ends with this one under way
}

} // namespace

int main()
try {
    std::mt19937_64 random(3);
    on_each_target(5, [&] { cuts_threads_and_copies_change_no_bit(random); });
    requests_and_setters_from_another_thread(random);
    return 0;
} catch (const std::exception& error) {
    require(false, error.what());
}
