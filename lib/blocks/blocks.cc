// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/controlled_block.h"

#include <gnuradio/alphamu/fader.h>
#include <gnuradio/alphamu/fading_channel_cc.h>
#include <gnuradio/alphamu/fading_source_c.h>
#include <gnuradio/alphamu/fading_source_f.h>
#include <gnuradio/alphamu/selective_channel_cc.h>
#include <gnuradio/alphamu/selective_fader.h>
#include <gnuradio/io_signature.h>

#include <array>

namespace gr::alphamu {
namespace {

template <class Block>
using flat_impl = controlled_block<Block, fader, parameters, changes>;

using selective_impl = controlled_block<selective_channel_cc,
                                        selective_fader,
                                        selective_parameters,
                                        selective_changes>;

//! One complex stream, and up to `optional` more.
io_signature::sptr complex_ports(std::size_t optional = 0)
{
    return io_signature::make(1, 1 + static_cast<int>(optional), sizeof(gr_complex));
}

template <class Block, class Item, void (fader::*Produce)(Item*, std::size_t)>
class source_impl final : public flat_impl<Block>
{
public:
    source_impl(const std::string& name, const parameters& values)
        : sync_block(
              name, io_signature::make(0, 0, 0), io_signature::make(1, 1, sizeof(Item))),
          flat_impl<Block>(values)
    {
    }

    int work(int n,
             gr_vector_const_void_star& /*inputs*/,
             gr_vector_void_star& outputs) override
    {
        (this->engine().*Produce)(static_cast<Item*>(outputs[0]), n);
        return n;
    }
};

class fading_channel_impl final : public flat_impl<fading_channel_cc>
{
public:
    explicit fading_channel_impl(const parameters& values)
        : sync_block("fading_channel_cc", complex_ports(), complex_ports(1)),
          controlled_block(values)
    {
    }

    int
    work(int n, gr_vector_const_void_star& inputs, gr_vector_void_star& outputs) override
    {
        const auto* in = static_cast<const gr_complex*>(inputs[0]);
        auto* out = static_cast<gr_complex*>(outputs[0]);
        auto* gains = outputs.size() > 1 ? static_cast<gr_complex*>(outputs[1]) : nullptr;
        between_command_tags(n, [&](std::size_t start, std::size_t count) {
            engine().apply(in + start,
                           out + start,
                           count,
                           gains != nullptr ? gains + start : nullptr);
        });
        return n;
    }
};

class selective_channel_impl final : public selective_impl
{
public:
    explicit selective_channel_impl(const selective_parameters& values)
        : sync_block("selective_channel_cc",
                     complex_ports(),
                     complex_ports(values.profile.delays.size())),
          controlled_block(values)
    {
        declare_sample_delay(selective_fader::latency());
    }

    unsigned latency() const override { return selective_fader::latency(); }

    //! An input that is connected under lock() does not learn of the delay otherwise.
    bool start() override
    {
        declare_sample_delay(latency());
        return true;
    }

    int
    work(int n, gr_vector_const_void_star& inputs, gr_vector_void_star& outputs) override
    {
        const auto* in = static_cast<const gr_complex*>(inputs[0]);
        auto* out = static_cast<gr_complex*>(outputs[0]);
        const std::size_t n_gains = outputs.size() - 1;
        // The tags arrive already moved by the declared delay.
        between_command_tags(n, [&](std::size_t start, std::size_t count) {
            for (std::size_t path = 0; path < n_gains; ++path) {
                d_gains.at(path) = static_cast<gr_complex*>(outputs[path + 1]) + start;
            }
            engine().apply(in + start, out + start, count, d_gains.data(), n_gains);
        });
        return n;
    }

private:
    std::array<gr_complex*, selective_parameters::max_paths> d_gains{};
};

} // namespace

fading_source_c::sptr fading_source_c::make(
    double alpha, double mu, double doppler, double samp_rate, const options& rest)
{
    return gnuradio::make_block_sptr<
        source_impl<fading_source_c, gr_complex, &fader::gains>>(
        "fading_source_c", parameters(alpha, mu, doppler, samp_rate, rest));
}

fading_source_f::sptr fading_source_f::make(
    double alpha, double mu, double doppler, double samp_rate, const options& rest)
{
    return gnuradio::make_block_sptr<
        source_impl<fading_source_f, float, &fader::envelope>>(
        "fading_source_f", parameters(alpha, mu, doppler, samp_rate, rest));
}

fading_channel_cc::sptr fading_channel_cc::make(
    double alpha, double mu, double doppler, double samp_rate, const options& rest)
{
    return gnuradio::make_block_sptr<fading_channel_impl>(
        parameters(alpha, mu, doppler, samp_rate, rest));
}

selective_channel_cc::sptr selective_channel_cc::make(const per_path& alpha,
                                                      const per_path& mu,
                                                      double doppler,
                                                      double samp_rate,
                                                      const delay_profile& profile,
                                                      const options& rest)
{
    return gnuradio::make_block_sptr<selective_channel_impl>(
        selective_parameters(alpha, mu, doppler, samp_rate, profile, rest));
}

} // namespace gr::alphamu
