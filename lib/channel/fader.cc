// SPDX-License-Identifier: GPL-3.0-or-later
#include <gnuradio/alphamu/fader.h>

#include "channel/skip_limits.h"
#include "engine/sampling/stream.h"
#include "parameters/checks.h"
#include "support/fair_mutex.h"

#include <mutex>
#include <stdexcept>
#include <string>

namespace gr::alphamu {
namespace {

using engine::cfloat;

double speed(const parameters& values) { return values.doppler / values.samp_rate; }

//! log of the factor in r = factor * z^(1 / alpha).
double log_scale(const parameters& values)
{
    if (values.r_hat) {
        return std::log(*values.r_hat) - std::log(values.mu) / values.alpha;
    }
    // Unit mean power: E[z^k] = Gamma(mu + k) / Gamma(mu).
    return engine::log_gamma_ratio(values.mu, 2 / values.alpha) / -2;
}

} // namespace

class fader::impl
{
public:
    impl(const parameters& wanted, std::uint32_t path)
        : values(checks::checked_and_seeded(wanted)),
          key(values.seed.value_or(0), path),
          gains(fresh_stream(values))
    {
    }

    std::unique_ptr<engine::stream> fresh_stream(const parameters& with) const
    {
        auto source = std::make_shared<engine::process>(with, key);
        source->begin();
        return stream_from(source, with);
    }

    static std::unique_ptr<engine::stream>
    stream_from(const std::shared_ptr<engine::process>& source, const parameters& with)
    {
        return std::make_unique<engine::stream>(
            engine::envelope_model{ source, with.alpha, log_scale(with) },
            speed(with),
            with.phase != "none");
    }

    //! Calls use(gains, size, done) for each piece of the next n gains.
    template <class Use>
    void take(std::size_t n, cfloat* copy_to, Use use)
    {
        const std::lock_guard lock(running);
        for (std::size_t done = 0; done < n;) {
            cfloat* out = copy_to == nullptr ? nullptr : copy_to + done;
            const engine::stream::piece piece = gains->next(n - done, out);
            if (out != nullptr && piece.gains != out) {
                std::copy_n(piece.gains, piece.size, out);
            }
            use(piece.gains, piece.size, done);
            done += piece.size;
        }
    }

    engine::instant gaussian_time() const
    {
        return gains->model().source->gaussian_time(gains->now());
    }

    // `changing` is held, and taken first, by whoever changes the parameters. They build
    // what they need without `running`, so the stream waits only for the exchange.
    std::mutex changing;
    fair_mutex running;
    parameters values;
    engine::random_key key;
    std::unique_ptr<engine::stream> gains;
};

fader::fader(const parameters& values, std::uint32_t path)
    : d_impl(std::make_unique<impl>(values, path))
{
}

fader::~fader() = default;

void fader::gains(cfloat* out, std::size_t n)
{
    d_impl->take(n, out, [](const cfloat*, std::size_t, std::size_t) {});
}

void fader::envelope(float* out, std::size_t n)
{
    d_impl->take(
        n, nullptr, [out](const cfloat* gains, std::size_t size, std::size_t done) {
            engine::kernels().magnitudes(gains, out + done, size);
        });
}

void fader::apply(const cfloat* in, cfloat* out, std::size_t n, cfloat* gains_out)
{
    d_impl->take(
        n, gains_out, [in, out](const cfloat* gains, std::size_t size, std::size_t done) {
            engine::kernels().multiply(in + done, gains, out + done, size);
        });
}

void fader::skip(std::uint64_t n)
{
    const std::lock_guard lock(d_impl->running);
    engine::stream& gains = *d_impl->gains;
    if (n > max_position - std::min(gains.position(), max_position)) {
        throw std::invalid_argument("n must keep the position within 2^60 samples, got " +
                                    std::to_string(n));
    }
    if (gains.model().source->sequential() &&
        static_cast<double>(n) * speed(d_impl->values) > max_walked_periods) {
        throw std::invalid_argument(
            "n must span at most 1e9 Doppler periods with method \"exact\", got " +
            std::to_string(n) + " samples");
    }
    gains.skip(n);
}

void fader::reset()
{
    const std::lock_guard change(d_impl->changing);
    auto fresh = d_impl->fresh_stream(d_impl->values);
    const std::lock_guard lock(d_impl->running);
    d_impl->gains.swap(fresh);
}

void fader::update(const changes& wanted)
{
    impl& self = *d_impl;
    const std::lock_guard change(self.changing);
    const parameters next = updated(self.values, wanted);

    std::shared_ptr<engine::process> source;
    std::unique_lock lock(self.running);
    if (self.gains->position() == 0) { // nothing has come out, so nothing can jump
        self.gains = next.mu == self.values.mu
                         ? impl::stream_from(self.gains->model().source, next)
                         : self.fresh_stream(next);
        self.values = next;
        return;
    }
    if (next.mu != self.values.mu) {
        const engine::instant about_now = self.gaussian_time();
        lock.unlock();
        source = std::make_shared<engine::process>(next, self.key);
        source->warm_up(about_now);
        lock.lock();
    }

    engine::stream& gains = *self.gains;
    if (source) {
        source->follow(gains.now(), self.gaussian_time());
    }
    if (source || next.alpha != self.values.alpha || next.r_hat != self.values.r_hat) {
        gains.set_model(
            { source ? source : gains.model().source, next.alpha, log_scale(next) });
    }
    if (speed(next) != speed(self.values)) {
        gains.set_speed(speed(next));
    }
    self.values = next;
}

parameters fader::values() const
{
    const std::lock_guard lock(d_impl->running);
    return d_impl->values;
}

std::uint64_t fader::position() const
{
    const std::lock_guard lock(d_impl->running);
    return d_impl->gains->position();
}

} // namespace gr::alphamu
