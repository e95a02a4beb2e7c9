// SPDX-License-Identifier: GPL-3.0-or-later
#include "blocks/channel_block.h"
#include "blocks/quiet_blocks.h"

#include <gnuradio/io_signature.h>

namespace gr::alphamu {
namespace {

//! So many complex streams, and up to `optional` more.
io_signature::sptr complex_ports(std::int64_t needed, std::int64_t optional = 0)
{
    return io_signature::make(static_cast<int>(needed),
                              static_cast<int>(needed + optional),
                              sizeof(gr_complex));
}

io_signature::sptr outputs_of(const mimo_parameters& values)
{
    return complex_ports(values.n_rx,
                         values.n_rx * values.n_tx *
                             static_cast<std::int64_t>(values.paths()));
}

template <class Block, class Item>
class source_impl final : public controlled_block<Block>
{
public:
    source_impl(const std::string& name, const parameters& values)
        : sync_block(
              name, io_signature::make(0, 0, 0), io_signature::make(1, 1, sizeof(Item))),
          controlled_block<Block>(as_mimo(values))
    {
    }

    int work(int n,
             gr_vector_const_void_star& /*inputs*/,
             gr_vector_void_star& outputs) override
    {
        auto* out = static_cast<Item*>(outputs[0]);
        if constexpr (std::is_same_v<Item, float>) {
            this->fading().envelope(out, n);
        } else {
            this->fading().pass({ nullptr, nullptr, &out, 1 }, n);
        }
        return n;
    }
};

class flat_impl final : public channel_block<fading_channel_cc>
{
public:
    explicit flat_impl(const mimo_parameters& values)
        : sync_block("fading_channel_cc", complex_ports(1), outputs_of(values)),
          channel_block(values)
    {
    }
};

template <class Block>
class multipath_impl final : public channel_block<Block>
{
public:
    multipath_impl(const std::string& name, const mimo_parameters& values)
        : sync_block(name, complex_ports(values.n_tx), outputs_of(values)),
          channel_block<Block>(values)
    {
    }

    unsigned latency() const override { return this->fading().latency(); }
};

template <class Pointer>
Pointer with_cautions(Pointer block)
{
    for (const std::string& each : cautions(block->values())) {
        gr::logger(block->name()).warn("{:s}", each);
    }
    return block;
}

} // namespace

template <>
fading_source_c::sptr make_quietly<fading_source_c>(const parameters& values)
{
    return gnuradio::make_block_sptr<source_impl<fading_source_c, gr_complex>>(
        "fading_source_c", values);
}

template <>
fading_source_f::sptr make_quietly<fading_source_f>(const parameters& values)
{
    return gnuradio::make_block_sptr<source_impl<fading_source_f, float>>(
        "fading_source_f", values);
}

template <>
fading_channel_cc::sptr make_quietly<fading_channel_cc>(const parameters& values)
{
    return gnuradio::make_block_sptr<flat_impl>(as_mimo(values));
}

selective_channel_cc::sptr make_quietly(const selective_parameters& values)
{
    return gnuradio::make_block_sptr<multipath_impl<selective_channel_cc>>(
        "selective_channel_cc", as_mimo(values));
}

mimo_channel_cc::sptr make_quietly(const mimo_parameters& values)
{
    auto block = gnuradio::make_block_sptr<multipath_impl<mimo_channel_cc>>(
        "mimo_channel_cc",
        resolved(values)); // before the antennas and paths become ports
    block->set_tag_propagation_policy(gr::block::TPP_CUSTOM);
    return block;
}

fading_source_c::sptr fading_source_c::make(
    double alpha, double mu, double doppler, double samp_rate, const options& rest)
{
    return with_cautions(
        make_quietly<fading_source_c>(parameters(alpha, mu, doppler, samp_rate, rest)));
}

fading_source_f::sptr fading_source_f::make(
    double alpha, double mu, double doppler, double samp_rate, const options& rest)
{
    return with_cautions(
        make_quietly<fading_source_f>(parameters(alpha, mu, doppler, samp_rate, rest)));
}

fading_channel_cc::sptr fading_channel_cc::make(
    double alpha, double mu, double doppler, double samp_rate, const options& rest)
{
    return with_cautions(
        make_quietly<fading_channel_cc>(parameters(alpha, mu, doppler, samp_rate, rest)));
}

selective_channel_cc::sptr selective_channel_cc::make(const per_path& alpha,
                                                      const per_path& mu,
                                                      double doppler,
                                                      double samp_rate,
                                                      const delay_profile& profile,
                                                      const options& rest)
{
    return with_cautions(
        make_quietly(selective_parameters(alpha, mu, doppler, samp_rate, profile, rest)));
}

mimo_channel_cc::sptr mimo_channel_cc::make(const per_path& alpha,
                                            const per_path& mu,
                                            double doppler,
                                            double samp_rate,
                                            const delay_profile& profile,
                                            const antennas& array,
                                            const options& rest)
{
    return with_cautions(make_quietly(
        mimo_parameters(alpha, mu, doppler, samp_rate, profile, array, rest)));
}

} // namespace gr::alphamu
