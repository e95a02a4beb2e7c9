// SPDX-License-Identifier: GPL-3.0-or-later

// The public faders: three faces of one channel.

#include <gnuradio/alphamu/fader.h>
#include <gnuradio/alphamu/mimo_fader.h>
#include <gnuradio/alphamu/selective_fader.h>

#include "channel/channel.h"

namespace gr::alphamu {

fader::fader(const parameters& values, std::uint32_t path)
    : d_channel(std::make_unique<channel>(as_mimo(values), path))
{
}

fader::~fader() = default;

void fader::skip(std::uint64_t n) { d_channel->skip(n); }

void fader::reset() { d_channel->reset(); }

parameters fader::values() const { return d_channel->values()->of(0); }

std::uint64_t fader::position() const { return d_channel->position(); }

std::string fader::state() { return d_channel->state(); }

void fader::restore(const std::string& state) { d_channel->restore(state); }

void fader::gains(cfloat* out, std::size_t n)
{
    d_channel->pass({ nullptr, nullptr, &out, 1 }, n);
}

void fader::envelope(float* out, std::size_t n) { d_channel->envelope(out, n); }

void fader::apply(const cfloat* in, cfloat* out, std::size_t n, cfloat* gains_out)
{
    d_channel->pass({ &in, &out, &gains_out, gains_out == nullptr ? 0U : 1U }, n);
}

void fader::update(const changes& wanted) { d_channel->update(as_selective(wanted)); }


selective_fader::selective_fader(const selective_parameters& values)
    : d_channel(std::make_unique<channel>(as_mimo(values)))
{
}

selective_fader::~selective_fader() = default;

void selective_fader::skip(std::uint64_t n) { d_channel->skip(n); }

void selective_fader::reset() { d_channel->reset(); }

selective_parameters selective_fader::values() const { return *d_channel->values(); }

std::uint64_t selective_fader::position() const { return d_channel->position(); }

std::string selective_fader::state() { return d_channel->state(); }

void selective_fader::restore(const std::string& state) { d_channel->restore(state); }

void selective_fader::gains(cfloat* const* out, std::size_t n)
{
    d_channel->pass({ nullptr, nullptr, out, d_channel->n_gains() }, n);
}

void selective_fader::apply(const cfloat* in,
                            cfloat* out,
                            std::size_t n,
                            cfloat* const* gains_out,
                            std::size_t n_gains)
{
    d_channel->pass({ &in, &out, gains_out, n_gains }, n);
}

void selective_fader::update(const selective_changes& wanted)
{
    d_channel->update(wanted);
}

unsigned selective_fader::latency() { return multipath::fractional_delay::latency; }


mimo_fader::mimo_fader(const mimo_parameters& values)
    : d_channel(std::make_unique<channel>(values))
{
}

mimo_fader::~mimo_fader() = default;

void mimo_fader::skip(std::uint64_t n) { d_channel->skip(n); }

void mimo_fader::reset() { d_channel->reset(); }

mimo_parameters mimo_fader::values() const { return *d_channel->values(); }

std::uint64_t mimo_fader::position() const { return d_channel->position(); }

std::string mimo_fader::state() { return d_channel->state(); }

void mimo_fader::restore(const std::string& state) { d_channel->restore(state); }

void mimo_fader::gains(cfloat* const* out, std::size_t n)
{
    d_channel->pass({ nullptr, nullptr, out, d_channel->n_gains() }, n);
}

void mimo_fader::apply(const cfloat* const* in,
                       cfloat* const* out,
                       std::size_t n,
                       cfloat* const* gains_out,
                       std::size_t n_gains)
{
    d_channel->pass({ in, out, gains_out, n_gains }, n);
}

void mimo_fader::update(const selective_changes& wanted) { d_channel->update(wanted); }

unsigned mimo_fader::latency() const { return d_channel->latency(); }

} // namespace gr::alphamu
