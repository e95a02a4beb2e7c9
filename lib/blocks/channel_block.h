// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "blocks/controlled_block.h"
#include "blocks/gapped_stream.h"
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
        return controlled_block<Block>::start();
    }

    int
    work(int n, gr_vector_const_void_star& inputs, gr_vector_void_star& outputs) override
    {
        // The tags arrive already moved by the declared delay, in order of offset and
        // then of arrival. Asking by key would allocate a second vector whenever any tag
        // passes.
        const std::uint64_t first = this->nitems_read(0);
        for (unsigned port = inputs.size(); port-- != 0;) {
            this->get_tags_in_range(d_tags, port, first, first + n + d_tag_delay);
            for (const tag_t& tag : d_tags) {
                if (tag.offset < first + n) {
                    forward(tag, port, outputs.size());
                }
            }
        }
        std::size_t done = 0;
        for (const auto& [place, tag] : steering_tags(first, n)) {
            d_stream.pass(inputs, outputs, std::exchange(done, place), place);
            steer(*tag);
        }
        d_stream.pass(inputs, outputs, done, n);
        return n;
    }

protected:
    explicit channel_block(const mimo_parameters& values)
        : controlled_block<Block>(values),
          d_inputs(values.n_tx),
          d_signals(values.n_rx),
          d_tag_delay(values.move_tags ? this->fading().latency() : 0),
          d_follow_time(values.follow_time),
          d_stream(this->fading(), d_inputs, d_signals, d_tag_delay)
    {
        this->declare_sample_delay(d_tag_delay);
    }

private:
    using keys = std::array<pmt::pmt_t, 2>;
    using placed_tags = std::vector<std::pair<std::size_t, const tag_t*>>;

    static bool holds(const keys& some, const pmt::pmt_t& key)
    {
        return std::find(some.begin(), some.end(), key) != some.end();
    }

    /*!
     * Those of input 0's tags that act within this call, in order, with their places in
     * it. A command acts on the output that carries it, and a time on the input. So does
     * a command on the channel's very first sample, which thus needs no ramp.
     */
    const placed_tags& steering_tags(std::uint64_t first, std::size_t n)
    {
        if (first == 0) {
            d_new_stream = this->fading().position() == 0;
        }
        d_steering.clear();
        for (const tag_t& tag : d_tags) {
            const bool is_time = d_follow_time && holds(d_time_keys, tag.key);
            const bool early = is_time || (d_new_stream && tag.offset == d_tag_delay);
            const std::uint64_t place = tag.offset - (early ? d_tag_delay : 0) - first;
            if ((is_time || tag.key == d_command) &&
                place < n) { // it wraps if it is past
                const auto later = std::partition_point(
                    d_steering.begin(), d_steering.end(), [&](const auto& other) {
                        return other.first <= place;
                    });
                d_steering.emplace(later, place, &tag);
            }
        }
        return d_steering;
    }

    void steer(const tag_t& tag)
    {
        if (tag.key == d_command) {
            this->obey(tag.value, &channel::update);
            return;
        }
        const auto [gap, remark] =
            d_time.follow(tag.value, this->fading(), d_stream.owed());
        d_stream.open_gap(gap);
        if (!remark.empty()) {
            this->d_logger->warn("follow_time: {:s}", remark);
        }
    }

    void forward(const tag_t& tag, unsigned port, std::size_t outputs)
    {
        if (this->tag_propagation_policy() == gr::block::TPP_CUSTOM) {
            for (unsigned k = 0; k < outputs; ++k) {
                if (port == (k < std::min(d_inputs, d_signals) ? k : 0)) {
                    this->add_item_tag(k, tag);
                }
            }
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

    std::size_t d_inputs;
    std::size_t d_signals;
    unsigned d_tag_delay;
    bool d_follow_time;
    bool d_advised = false;
    bool d_new_stream = false; //!< the flowgraph began at the channel's first sample
    time_follower d_time;
    gapped_stream d_stream;
    placed_tags d_steering;
    std::vector<tag_t> d_tags;
};

} // namespace gr::alphamu
