// SPDX-License-Identifier: GPL-3.0-or-later
//
// A separate project's program. Prints a block's latency, then some values of an
// envelope.
#include <gnuradio/alphamu/fader.h>
#include <gnuradio/alphamu/selective_channel_cc.h>

#include <array>
#include <cstdio>

int main()
{
    using namespace gr::alphamu;

    const auto block =
        selective_channel_cc::make(2.4, 1.3, 70, 1e6, named_profile("ETU"));
    std::printf("%u\n", block->latency());

    options rest;
    rest.seed = 7;
    fader fading({ 2.4, 1.3, 0.01, 1.0, rest });
    std::array<float, 16> envelope{};
    fading.envelope(envelope.data(), envelope.size());
    for (const float value : envelope) {
        std::printf("%.9g\n", value);
    }
}
