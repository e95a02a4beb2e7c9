// SPDX-License-Identifier: GPL-3.0-or-later
#include "channel/arrays.h"

#include "parameters/checks.h"

namespace gr::alphamu {
namespace {

using motion::response_job;

static_assert(response_job::most_paths == limits::max_paths);

//! The instants that are worked on at a time.
constexpr std::size_t piece = 256;

//! Each is about a millisecond of work. Less gains nothing from other threads.
constexpr double fewest_shared_gains = 0x1p14;
constexpr std::size_t fewest_shared_products = 1U << 23;

void check_frequencies(const std::vector<double>& frequencies, double samp_rate)
{
    // Times the longest delay, this still leaves a double some digits of phase.
    const double widest = 1000 * samp_rate;
    for (const double each : frequencies) {
        if (!(std::abs(each) <= widest)) {
            throw std::invalid_argument(
                "frequencies are counted from the carrier, in the unit of samp_rate, and "
                "must be from " +
                checks::text(-widest) + " to " + checks::text(widest) + ", got " +
                checks::text(each));
        }
    }
}

} // namespace

arrays::arrays(link_bank& links,
               signal_path& signal,
               const mimo_parameters& values,
               std::uint64_t step)
    : d_links(links), d_signal(signal), d_values(values), d_step(step)
{
}

void arrays::gains(cfloat* const* out, std::size_t n)
{
    motion::course& course = d_signal.course();
    // A Doppler period that is passed over costs about as much as a hundred gains.
    const double periods =
        static_cast<double>(d_step) * d_values.doppler / d_values.samp_rate;
    const double work_each =
        static_cast<double>(d_signal.n_gains()) * (1 + 100 * periods);
    const std::size_t most =
        d_links.correlated() && periods * piece > link_bank::in_step
            ? static_cast<std::size_t>(std::ceil(link_bank::in_step / periods))
            : piece;
    // In the streams' own order, correlated links share their mixing.
    std::vector<cfloat*> by_stream(d_signal.n_gains());
    for (std::size_t gain = 0; gain < by_stream.size(); ++gain) {
        by_stream[d_signal.stream_of(gain)] = out[gain];
    }
    for (std::size_t done = 0; done < n; done += most) {
        d_links.catch_up(d_signal.team());
        const std::size_t count = std::min(most, n - done);
        const std::uint64_t first = d_links.position();
        const bool scaled = course.scales_all(first);
        std::array<cfloat, piece + engine::slack> shared;
        for (std::size_t k = 0; k < count && scaled; ++k) {
            course.shared_factors(first + k * d_step, 1, &shared[k]);
        }
        const auto sample = [&](std::size_t stream) {
            cfloat* gains = by_stream[stream] + done;
            d_links.streams()[stream].sample(d_step, count, gains);
            if (course.scales_each()) {
                std::array<cfloat, piece + engine::slack> own;
                for (std::size_t k = 0; k < count; ++k) {
                    course.own_factors(stream, first + k * d_step, 1, &own[k]);
                }
                engine::kernels().multiply(gains, own.data(), gains, count);
            }
            if (scaled) {
                engine::kernels().multiply(gains, shared.data(), gains, count);
            }
        };
        d_signal.team().run(d_signal.n_gains(),
                            sample,
                            work_each * static_cast<double>(count) < fewest_shared_gains);
    }
    d_signal.push_silence(n * d_step);
}

void arrays::response(const std::vector<double>& frequencies,
                      cfloat* const* out,
                      std::size_t n)
{
    check_frequencies(frequencies, d_values.samp_rate);
    const std::size_t paths = d_values.paths();
    const std::size_t links = d_signal.n_gains() / paths;
    const bool moving = d_signal.course().moves_delays();
    std::vector<cfloat> by_path(d_signal.n_gains() * std::min(piece, n));
    std::vector<cfloat*> starts(d_signal.n_gains());
    for (std::size_t gain = 0; gain < starts.size() && n != 0; ++gain) {
        starts[gain] = &by_path[gain * std::min(piece, n)];
    }
    std::vector<double> delays = d_values.profile.delays;
    delays.resize(paths);
    std::vector<motion::line> added(paths);
    std::vector<cfloat> by_row;
    std::vector<cfloat*> rows;

    for (std::size_t done = 0; done < n; done += piece) {
        const std::size_t count = std::min(piece, n - done);
        const std::uint64_t first = d_links.position();
        gains(starts.data(), count);
        for (std::size_t k = 0; k < count; ++k) {
            for (std::size_t gain = 0; gain < starts.size(); ++gain) {
                by_row.push_back(starts[gain][k]);
            }
            for (std::size_t link = 0; link < links; ++link) {
                rows.push_back(out[link] + (done + k) * frequencies.size());
            }
            if (moving) {
                d_signal.course().delays(first + k * d_step, added.data());
                for (std::size_t path = 0; path < paths; ++path) {
                    delays[path] = d_values.profile.delays[path] + added[path].value;
                }
            }
            if (moving || k + 1 == count) { // rows share their phasors while they can
                add_up(frequencies, delays, by_row, rows);
                by_row.clear();
                rows.clear();
            }
        }
    }
}

void arrays::add_up(const std::vector<double>& frequencies,
                    const std::vector<double>& delays,
                    const std::vector<cfloat>& gains,
                    const std::vector<cfloat*>& rows)
{
    constexpr std::size_t width = response_job::most_frequencies;
    const auto respond = [&](std::size_t k) {
        motion::kernels().respond({ &frequencies[k * width],
                                    std::min(width, frequencies.size() - k * width),
                                    delays.data(),
                                    delays.size(),
                                    gains.data(),
                                    rows.data(),
                                    rows.size(),
                                    k * width });
    };
    d_signal.team().run((frequencies.size() + width - 1) / width,
                        respond,
                        frequencies.size() * gains.size() < fewest_shared_products);
}

} // namespace gr::alphamu
