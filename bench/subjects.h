// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "parameters/checks.h"

#include <gnuradio/alphamu/fader.h>
#include <gnuradio/alphamu/fading_channel_cc.h>
#include <gnuradio/alphamu/fading_source_c.h>
#include <gnuradio/alphamu/mimo_channel_cc.h>
#include <gnuradio/alphamu/selective_channel_cc.h>
#include <gnuradio/analog/noise_source.h>
#include <gnuradio/filter/fft_filter.h>
#include <gnuradio/io_signature.h>
#include <gnuradio/top_block.h>
#include <itpp/base/specmat.h>
#include <itpp/comm/channel.h>

#include <algorithm>
#include <functional>
#include <map>
#include <memory>
#include <numeric>
#include <stdexcept>
#include <string>
#include <vector>

//! The things that can be measured, behind one interface.
namespace bench {

using namespace gr::alphamu;

//! The NAME=VALUE arguments.
struct settings : std::map<std::string, std::string> {
    std::string text(const std::string& name, const std::string& usual) const
    {
        return count(name) != 0 ? at(name) : usual;
    }

    double number(const std::string& name, double usual) const
    {
        return count(name) != 0 ? std::stod(at(name)) : usual;
    }
};

struct subject {
    //! Produces one call's worth of samples.
    std::function<void()> call;
    std::function<void(const changes&)> update = nullptr;
    std::function<void(std::uint64_t)> skip = nullptr;
};

//! Arrays as a block's work() takes them.
struct buffers {
    buffers(std::size_t ports, std::size_t n, float level)
        : samples(2 * ports, std::vector<gr_complex>(n, { 0.6F * level, -0.8F * level }))
    {
        for (std::size_t k = 0; k < ports; ++k) {
            in.push_back(samples[k].data());
            out.push_back(samples[ports + k].data());
        }
    }

    std::vector<std::vector<gr_complex>> samples;
    gr_vector_const_void_star in;
    gr_vector_void_star out;
};

//! `rows` rows, `row_seconds` apart and repeated. The whole channel's gain and offset go
//! up and down, and so does its delay, by 100 us/s from `delay` seconds on.
inline track_ptr track_of(const settings& given)
{
    const double apart = given.number("row_seconds", 0.1);
    const double delay = given.number("delay", 0);
    const auto rows = static_cast<std::size_t>(given.number("rows", 0));
    track::columns table;
    table.repeat = true;
    for (std::size_t row = 0; row < rows; ++row) {
        const auto odd = static_cast<double>(row % 2);
        table.time.push_back(static_cast<double>(row) * apart);
        table.gain_db.values.push_back(-3 * odd);
        table.freq_offset.values.push_back(50e3 + 100 * odd);
        table.delay.values.push_back(delay + 100e-6 * apart * odd);
    }
    return rows == 0 ? nullptr : std::make_shared<const track>(std::move(table));
}

inline parameters flat_values(const settings& given)
{
    parameters values(2.4,
                      given.number("mu", 1.3),
                      given.number("doppler", 300),
                      given.number("samp_rate", 30.72e6));
    values.method = given.text("method", values.method);
    values.spectrum = given.text("spectrum", values.spectrum);
    values.window = static_cast<std::int64_t>(given.number("window", 2048));
    values.kappa = given.number("kappa", 0);
    values.los_doppler = given.number("los_doppler", 0);
    values.freq_offset = given.number("freq_offset", 0);
    values.shadow_db = given.number("shadow_db", 0);
    if (given.count("noise_db") != 0) {
        values.noise_db = given.number("noise_db", 0);
    }
    return values;
}

//! A named profile, or `paths` equal paths at delays that all need the filter.
inline delay_profile profile_of(const settings& given)
{
    if (given.count("paths") == 0) {
        const std::string name = given.text("profile", "ETU");
        const bool scales = name.rfind("TDL-", 0) == 0;
        return named_profile(name, true, scales ? std::optional(300e-9) : std::nullopt);
    }
    delay_profile profile;
    for (int path = 0; path < given.number("paths", 0); ++path) {
        profile.delays.push_back((2 * path + 0.5) / flat_values(given).samp_rate);
        profile.powers_db.push_back(0);
    }
    return profile;
}

inline antennas antennas_of(const settings& given)
{
    antennas array;
    array.n_tx = array.n_rx = static_cast<std::int64_t>(given.number("antennas", 1));
    array.correlation = given.text("correlation", "low");
    array.threads = static_cast<std::int64_t>(given.number("threads", 1));
    return array;
}

template <class Changes, class Target>
std::function<void(const changes&)> updater(const std::shared_ptr<Target>& target)
{
    return [target](const changes& given) {
        Changes wanted;
        assign_given(wanted, given);
        target->update(wanted);
    };
}

class closed_sink : public gr::sync_block
{
public:
    closed_sink()
        : sync_block("closed_sink",
                     gr::io_signature::make(1, 1, sizeof(gr_complex)),
                     gr::io_signature::make(0, 0, 0))
    {
    }

    int work(int /*n*/,
             gr_vector_const_void_star& /*in*/,
             gr_vector_void_star& /*out*/) override
    {
        return WORK_DONE;
    }
};

//! Calls a block's work() on this thread, where it can be timed alone.
template <class Changes, class Block>
subject work_of(const std::shared_ptr<Block>& block, const std::shared_ptr<buffers>& data)
{
    gr::top_block_sptr top;
    if (const int ports = block->input_signature()->min_streams(); ports > 0) {
        // work() looks for tags in input buffers, which only a flowgraph can give it.
        top = gr::make_top_block("probe");
        const auto source = fading_source_c::make(2, 1, 0);
        for (int port = 0; port < ports; ++port) {
            top->connect(source, 0, block, port);
            top->connect(block, port, gnuradio::make_block_sptr<closed_sink>(), 0);
        }
        top->run();
    }
    return { [block, data, top] {
                block->work(
                    static_cast<int>(data->samples[0].size()), data->in, data->out);
            },
             updater<Changes>(block) };
}

//! IT++'s Rayleigh channel, which rounds the delays to whole samples.
inline subject itpp_delay_line(const settings& given, std::size_t n)
{
    const parameters flat = flat_values(given);
    const delay_profile own = profile_of(given);
    const auto paths = static_cast<int>(own.delays.size());
    std::vector<int> order(own.delays.size());
    std::iota(order.begin(), order.end(), 0);
    std::sort(order.begin(), order.end(), [&](int a, int b) {
        return own.delays[a] < own.delays[b];
    });
    const itpp::ivec sorted(order.data(), paths);
    const itpp::Channel_Specification profile(
        itpp::vec(own.powers_db.data(), paths)(sorted),
        itpp::vec(own.delays.data(), paths)(sorted));
    itpp::it_disable_warnings();
    const auto peer = std::make_shared<itpp::TDL_Channel>(profile, 1 / flat.samp_rate);
    peer->set_norm_doppler(flat.doppler / flat.samp_rate);
    peer->set_correlated_method(itpp::FIR);
    peer->init();
    return { [peer,
              in = itpp::ones_c(static_cast<int>(n)),
              out = itpp::cvec()]() mutable { peer->filter(in, out); } };
}

//! What fft_filter_ccc runs, with static taps as long as the channel's response.
inline subject static_filter(const settings& given, const std::shared_ptr<buffers>& data)
{
    const std::vector<double> delays = profile_of(given).delays;
    const double longest = *std::max_element(delays.begin(), delays.end());
    const std::vector<gr_complex> taps(
        static_cast<std::size_t>(longest * flat_values(given).samp_rate) + 24, 0.01F);
    const auto peer = std::make_shared<gr::filter::kernel::fft_filter_ccc>(1, taps);
    // It takes whole blocks, so a call leaves the rest to the next.
    const auto block = static_cast<std::size_t>(peer->set_taps(taps));
    const std::size_t n = data->samples[0].size();
    const auto longer = std::make_shared<buffers>(1, n + block, 1);
    return { [=, owed = std::size_t{ 0 }]() mutable {
        const std::size_t size = (owed + n) / block * block;
        owed += n - size;
        peer->filter(
            static_cast<int>(size), longer->samples[0].data(), longer->samples[1].data());
    } };
}

inline subject make_subject(const settings& given, std::size_t n)
{
    const std::string kind = given.text("subject", "fader");
    const antennas array = antennas_of(given);
    const auto data = std::make_shared<buffers>(
        array.n_tx, n, static_cast<float>(given.number("level", 1)));
    parameters flat = flat_values(given);
    flat.track = track_of(given);
    const auto block = [&](auto make, const auto&... paths) {
        return make(flat.alpha, flat.mu, flat.doppler, flat.samp_rate, paths..., flat);
    };
    if (kind == "fader") {
        const auto engine = std::make_shared<fader>(flat);
        return { [=] { engine->gains(data->samples[1].data(), n); },
                 updater<changes>(engine),
                 [=](std::uint64_t count) { engine->skip(count); } };
    }
    if (kind == "fading_source_c") {
        return work_of<changes>(block(fading_source_c::make), data);
    }
    if (kind == "fading_channel_cc") {
        return work_of<changes>(block(fading_channel_cc::make), data);
    }
    if (kind == "selective_channel_cc") {
        return work_of<selective_changes>(
            block(selective_channel_cc::make, profile_of(given)), data);
    }
    if (kind == "mimo_channel_cc") {
        return work_of<selective_changes>(
            block(mimo_channel_cc::make, profile_of(given), array), data);
    }
    if (kind == "noise_source_c") {
        const auto peer = gr::analog::noise_source_c::make(gr::analog::GR_GAUSSIAN, 1);
        return { [=] { peer->work(static_cast<int>(n), data->in, data->out); } };
    }
    if (kind == "fft_filter_ccc") {
        return static_filter(given, data);
    }
    if (kind == "itpp_tdl") {
        return itpp_delay_line(given, n);
    }
    if (kind == "itpp") {
        const auto peer =
            std::make_shared<itpp::FIR_Fading_Generator>(flat.doppler / flat.samp_rate);
        peer->init();
        return { [peer, n, out = itpp::cvec()]() mutable {
            peer->generate(static_cast<int>(n), out);
        } };
    }
    throw std::invalid_argument("unknown subject " + kind);
}

} // namespace bench
