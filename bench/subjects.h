// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/alphamu/fader.h>
#include <gnuradio/alphamu/fading_channel_cc.h>
#include <gnuradio/alphamu/fading_source_c.h>
#include <gnuradio/alphamu/selective_channel_cc.h>
#include <gnuradio/alphamu/selective_fader.h>
#include <gnuradio/io_signature.h>
#include <gnuradio/top_block.h>
#include <itpp/comm/channel.h>

#include <functional>
#include <map>
#include <memory>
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
    std::function<void(double)> set_mu = nullptr;
    std::function<void(std::uint64_t)> skip = nullptr;
};

struct buffers {
    explicit buffers(std::size_t n) : in(n, { 0.6F, -0.8F }), out(n) {}

    std::vector<gr_complex> in;
    std::vector<gr_complex> out;
};

inline parameters flat_values(const settings& given)
{
    parameters values(2.4,
                      given.number("mu", 1.3),
                      given.number("doppler", 300),
                      given.number("samp_rate", 30.72e6));
    values.method = given.text("method", values.method);
    values.spectrum = given.text("spectrum", values.spectrum);
    values.window = static_cast<std::int64_t>(given.number("window", 2048));
    return values;
}

//! ETU, or `paths` equal paths at delays that all need the filter.
inline selective_parameters selective_values(const settings& given)
{
    const parameters flat = flat_values(given);
    delay_profile profile =
        given.count("paths") != 0 ? delay_profile{} : named_profile("ETU");
    for (int path = 0; path < given.number("paths", 0); ++path) {
        profile.delays.push_back((2 * path + 0.5) / flat.samp_rate);
        profile.powers_db.push_back(0);
    }
    return { flat.alpha, flat.mu, flat.doppler, flat.samp_rate, profile, flat };
}

template <class Changes, class Target>
std::function<void(double)> mu_setter(const std::shared_ptr<Target>& target)
{
    return [target](double mu) {
        Changes wanted;
        wanted.mu = mu;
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
    if (block->input_signature()->min_streams() > 0) {
        // work() looks for tags in an input buffer, which only a flowgraph can give it.
        top = gr::make_top_block("probe");
        top->connect(fading_source_c::make(2, 1, 0), 0, block, 0);
        top->connect(block, 0, gnuradio::make_block_sptr<closed_sink>(), 0);
        top->run();
    }
    return { [block,
              data,
              top,
              in = gr_vector_const_void_star{ data->in.data() },
              out = gr_vector_void_star{ data->out.data() }]() mutable {
                block->work(static_cast<int>(data->out.size()), in, out);
            },
             mu_setter<Changes>(block) };
}

inline subject make_subject(const settings& given, std::size_t n)
{
    const std::string kind = given.text("subject", "fader");
    const auto data = std::make_shared<buffers>(n);
    const parameters flat = flat_values(given);
    if (kind == "fader") {
        const auto engine = std::make_shared<fader>(flat);
        return { [=] { engine->gains(data->out.data(), n); },
                 mu_setter<changes>(engine),
                 [=](std::uint64_t count) { engine->skip(count); } };
    }
    if (kind == "selective_fader") {
        const auto engine = std::make_shared<selective_fader>(selective_values(given));
        return { [=] { engine->apply(data->in.data(), data->out.data(), n); },
                 mu_setter<selective_changes>(engine) };
    }
    if (kind == "fading_source_c") {
        return work_of<changes>(
            fading_source_c::make(
                flat.alpha, flat.mu, flat.doppler, flat.samp_rate, flat),
            data);
    }
    if (kind == "fading_channel_cc") {
        return work_of<changes>(
            fading_channel_cc::make(
                flat.alpha, flat.mu, flat.doppler, flat.samp_rate, flat),
            data);
    }
    if (kind == "selective_channel_cc") {
        const delay_profile profile = selective_values(given).profile;
        return work_of<selective_changes>(
            selective_channel_cc::make(
                flat.alpha, flat.mu, flat.doppler, flat.samp_rate, profile, flat),
            data);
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
