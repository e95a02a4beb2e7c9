// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "blocks/controlled_block.h"
#include "blocks/time_follower.h"

#include <algorithm>
#include <array>
#include <vector>

namespace gr::alphamu {

//! The work() of a block with inputs: the samples, and the tags that steer the channel.
template <class Block>
class channel_block : public controlled_block<Block>
{
public:
    //! An input that is connected under lock() does not learn of the delay otherwise.
    bool start() override
    {
        this->declare_sample_delay(d_tag_delay);
        return true;
    }

    int
    work(int n, gr_vector_const_void_star& inputs, gr_vector_void_star& outputs) override
    {
        std::size_t done = 0;
        const auto pass_until = [&](std::size_t end) {
            for (std::size_t k = 0; k < inputs.size(); ++k) {
                d_in[k] = static_cast<const cfloat*>(inputs[k]) + done;
            }
            for (std::size_t k = 0; k < outputs.size(); ++k) {
                d_out[k] = static_cast<cfloat*>(outputs[k]) + done;
            }
            if (end != done) {
                this->fading().pass({ d_in.data(),
                                      d_out.data(),
                                      d_out.data() + d_signals,
                                      outputs.size() - d_signals },
                                    end - done);
            }
            done = end;
        };
        // The tags arrive already moved by the declared delay, in order of offset and
        // then of arrival. Asking by key would allocate a second vector whenever any tag
        // passes.
        const std::uint64_t first = this->nitems_read(0);
        for (unsigned port = 0; port < inputs.size(); ++port) {
            this->get_tags_in_range(d_tags, port, first, first + n);
            for (const tag_t& tag : d_tags) {
                if (port == 0 && steers(tag)) {
                    pass_until(tag.offset - first);
                    steer(tag);
                }
                forward(tag, port);
            }
        }
        pass_until(n);
        return n;
    }

protected:
    explicit channel_block(const mimo_parameters& values)
        : controlled_block<Block>(values),
          d_signals(values.n_rx),
          d_tag_delay(values.move_tags ? this->fading().latency() : 0),
          d_follow_time(values.follow_time),
          d_in(values.n_tx),
          d_out(d_signals + this->fading().n_gains())
    {
        this->declare_sample_delay(d_tag_delay);
    }

private:
    using keys = std::array<pmt::pmt_t, 2>;

    static bool holds(const keys& some, const pmt::pmt_t& key)
    {
        return std::find(some.begin(), some.end(), key) != some.end();
    }

    bool steers(const tag_t& tag) const
    {
        return tag.key == d_command || (d_follow_time && holds(d_time_keys, tag.key));
    }

    void steer(const tag_t& tag)
    {
        if (tag.key == d_command) {
            this->obey(tag.value, &channel::update);
            return;
        }
        std::string remark;
        try {
            remark = d_time.follow(tag.value, this->fading());
        } catch (const std::invalid_argument& error) { // the end of the channel's clock
            remark = error.what();
        }
        if (!remark.empty()) {
            this->d_logger->warn("follow_time: {:s}", remark);
        }
    }

    void forward(const tag_t& tag, unsigned port)
    {
        if (this->tag_propagation_policy() == gr::block::TPP_CUSTOM && port < d_signals) {
            this->add_item_tag(port, tag);
        }
        if (d_tag_delay != 0 && !d_advised && holds(d_burst_keys, tag.key)) {
            d_advised = true;
            this->d_logger->warn(
                "a {:s} tag was moved by {:d} samples, with the signal. For a "
                "tagged-stream block or a radio's bursts, set move_tags=False",
                pmt::symbol_to_string(tag.key),
                d_tag_delay);
        }
    }

    const pmt::pmt_t d_command = pmt::intern("alphamu_cmd");
    const keys d_time_keys{ pmt::intern("rx_time"), pmt::intern("tx_time") };
    const keys d_burst_keys{ pmt::intern("packet_len"), pmt::intern("tx_sob") };

    std::size_t d_signals;
    unsigned d_tag_delay;
    bool d_follow_time;
    bool d_advised = false;
    time_follower d_time;
    std::vector<const cfloat*> d_in;
    std::vector<cfloat*> d_out;
    std::vector<tag_t> d_tags;
};

} // namespace gr::alphamu
