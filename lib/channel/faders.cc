// SPDX-License-Identifier: GPL-3.0-or-later

// The public faders: three faces of one channel.

#include <gnuradio/alphamu/fader.h>
#include <gnuradio/alphamu/mimo_fader.h>
#include <gnuradio/alphamu/selective_fader.h>

#include "channel/channel.h"
#include "channel/mean_gains.h"
#include "parameters/one_link.h"

namespace gr::alphamu {

basic_fader::basic_fader(std::unique_ptr<channel> made) : d_channel(std::move(made)) {}

basic_fader::~basic_fader() = default;

void basic_fader::frequency_response(const std::vector<double>& frequencies,
                                     cfloat* const* out,
                                     std::size_t n,
                                     std::uint64_t step)
{
    d_channel->frequency_response(frequencies, out, n, step);
}

void basic_fader::skip(std::uint64_t n) { d_channel->skip(n); }

std::uint64_t basic_fader::longest_skip() const { return d_channel->longest_skip(); }

void basic_fader::reset() { d_channel->reset(); }

void basic_fader::prepare(const selective_changes& coming, std::uint64_t n)
{
    d_channel->prepare(coming, n);
}

std::uint64_t basic_fader::position() const { return d_channel->position(); }

double basic_fader::mean_gain_db() const
{
    return alphamu::mean_gain_db(*d_channel->values());
}

std::string basic_fader::state() { return d_channel->state(); }

void basic_fader::restore(const std::string& state) { d_channel->restore(state); }


fader::fader(const parameters& values, std::uint32_t path)
    : basic_fader(std::make_unique<channel>(as_mimo(values), path))
{
}

parameters fader::values() const { return d_channel->values()->of(0); }

void fader::gains(cfloat* out, std::size_t n, std::uint64_t step)
{
    d_channel->gains(&out, n, step);
}

void fader::envelope(float* out, std::size_t n) { d_channel->envelope(out, n); }

void fader::apply(const cfloat* in, cfloat* out, std::size_t n, cfloat* gains_out)
{
    d_channel->pass({ &in, &out, &gains_out, gains_out == nullptr ? 0U : 1U }, n);
}

void fader::update(const changes& wanted) { d_channel->update(as_selective(wanted)); }


selective_fader::selective_fader(const selective_parameters& values)
    : basic_fader(std::make_unique<channel>(as_mimo(values)))
{
}

selective_parameters selective_fader::values() const { return *d_channel->values(); }

void selective_fader::gains(cfloat* const* out, std::size_t n, std::uint64_t step)
{
    d_channel->gains(out, n, step);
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


mimo_fader::mimo_fader(const mimo_parameters& values, bool reciprocal)
    : basic_fader(std::make_unique<channel>(values, 0, reciprocal))
{
}

mimo_parameters mimo_fader::values() const { return *d_channel->values(); }

bool mimo_fader::is_reciprocal() const { return d_channel->reciprocal(); }

void mimo_fader::gains(cfloat* const* out, std::size_t n, std::uint64_t step)
{
    d_channel->gains(out, n, step);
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

matrix mimo_fader::link_covariance() const
{
    return alphamu::link_covariance(*d_channel->values());
}

} // namespace gr::alphamu
