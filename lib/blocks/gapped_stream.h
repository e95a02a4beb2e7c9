// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "channel/channel.h"

#include <deque>
#include <vector>

namespace gr::alphamu {

/*!
 * \brief Passes a block's samples through a channel, with silence in the gaps between
 * them.
 *
 * The channel hears each gap as zeros, and as many outputs are dropped. Where tags move
 * with the signal, the gap in the outputs comes `lag` samples after that in the inputs.
 * The inputs that arrive in between wait their turn behind the zeros.
 */
class gapped_stream
{
public:
    gapped_stream(channel& fading, std::size_t inputs, std::size_t outputs, unsigned lag)
        : d_fading(fading),
          d_signals(outputs),
          d_lag(lag),
          d_in(inputs),
          d_out(outputs + fading.n_gains()),
          d_spare(inputs + outputs)
    {
    }

    //! The samples of gaps that the channel's clock has yet to pass.
    std::uint64_t owed() const
    {
        std::uint64_t sum = 0;
        for (const gap& each : d_gaps) {
            sum += each.length;
        }
        return sum;
    }

    //! Puts so many samples of silence before the next input.
    void open_gap(std::uint64_t length)
    {
        if (length != 0) {
            d_waiting.insert(d_waiting.end(), zeros_of(length) * d_in.size(), 0);
            d_gaps.push_back({ d_passed + d_lag, length });
            close_gaps();
        }
    }

    //! Passes the arrays' samples from `first` up to `end`.
    void pass(const std::vector<const void*>& inputs,
              const std::vector<void*>& outputs,
              std::size_t first,
              std::size_t end)
    {
        while (first < end) {
            for (std::size_t k = 0; k < inputs.size(); ++k) {
                d_in[k] = static_cast<const cfloat*>(inputs[k]) + first;
            }
            for (std::size_t k = 0; k < outputs.size(); ++k) {
                d_out[k] = static_cast<cfloat*>(outputs[k]) + first;
            }
            const std::size_t n = d_gaps.empty() ? end - first : 1;
            if (!d_gaps.empty()) {
                for (const cfloat* sample : d_in) {
                    d_waiting.push_back(*sample);
                }
                take_waiting();
            }
            d_fading.pass({ d_in.data(),
                            d_out.data(),
                            d_out.data() + d_signals,
                            outputs.size() - d_signals },
                          n);
            first += n;
            d_passed += n;
            close_gaps();
        }
    }

private:
    struct gap {
        std::uint64_t due; //!< the output before which it lies
        std::uint64_t length;
    };

    std::size_t zeros_of(std::uint64_t length) const
    {
        return std::min<std::uint64_t>(length, d_lag);
    }

    //! Makes the inputs that have waited longest the channel's next.
    void take_waiting()
    {
        for (std::size_t k = 0; k < d_in.size(); ++k) {
            d_spare[k] = d_waiting.front();
            d_waiting.pop_front();
            d_in[k] = &d_spare[k];
        }
    }

    void close_gaps()
    {
        for (; !d_gaps.empty() && d_gaps.front().due == d_passed; d_gaps.pop_front()) {
            const std::uint64_t length = d_gaps.front().length;
            // An exception would end the block's thread, at the very end of the clock.
            d_fading.skip(std::min(length - zeros_of(length), d_fading.longest_skip()));
            for (std::size_t k = 0; k < d_signals; ++k) {
                d_out[k] = &d_spare[d_in.size() + k];
            }
            for (std::size_t left = zeros_of(length); left != 0; --left) {
                take_waiting();
                d_fading.pass({ d_in.data(), d_out.data() }, 1);
            }
        }
    }

    channel& d_fading;
    std::size_t d_signals;
    unsigned d_lag;
    std::vector<const cfloat*> d_in;
    std::vector<cfloat*> d_out;
    std::vector<cfloat> d_spare;  //!< one sample for each input, then for each output
    std::deque<cfloat> d_waiting; //!< instant after instant, with a sample for each input
    std::deque<gap> d_gaps;
    std::uint64_t d_passed = 0;
};

} // namespace gr::alphamu
