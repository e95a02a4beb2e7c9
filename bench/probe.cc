// SPDX-License-Identifier: GPL-3.0-or-later
// Takes one measurement in a fresh process and prints it: probe MEASURE [NAME=VALUE ...]
#include "allocations.h"
#include "subjects.h"

#include <hwy/targets.h>

#include <algorithm>
#include <chrono>
#include <cstdio>
#include <ctime>
#include <fstream>
#include <future>

namespace bench {
namespace {

using clock = std::chrono::steady_clock;

double milliseconds_since(clock::time_point start)
{
    return std::chrono::duration<double, std::milli>(clock::now() - start).count();
}

double seconds_on(clockid_t which)
{
    timespec now{};
    clock_gettime(which, &now);
    return static_cast<double>(now.tv_sec) + 1e-9 * static_cast<double>(now.tv_nsec);
}

double cpu_seconds() { return seconds_on(CLOCK_THREAD_CPUTIME_ID); }

//! The default is the most that GNU Radio's usual buffers hold.
std::size_t call_size(const settings& given)
{
    return static_cast<std::size_t>(given.number("call", 8192));
}

//! The calls that cover `periods` Doppler periods.
std::uint64_t calls_for(const settings& given, double periods)
{
    const parameters values = flat_values(given);
    return 1 + static_cast<std::uint64_t>(periods * values.samp_rate / values.doppler) /
                   call_size(given);
}

changes new_mu(const settings& given)
{
    changes wanted;
    wanted.mu = given.number("new_mu", 0);
    return wanted;
}

void repeat(const subject& measured, std::uint64_t calls)
{
    for (std::uint64_t i = 0; i < calls; ++i) {
        measured.call();
    }
}

//! Millions of samples per second of CPU time, over at least `periods` Doppler periods.
//! With `threads` given it goes by the clock. The first `warm` periods are not timed.
double rate(const settings& given)
{
    const clockid_t timer =
        given.count("threads") != 0 ? CLOCK_MONOTONIC : CLOCK_THREAD_CPUTIME_ID;
    const subject measured = make_subject(given, call_size(given));
    if (given.count("after") != 0) {
        measured.skip(static_cast<std::uint64_t>(given.number("after", 0)));
    }
    repeat(measured, calls_for(given, given.number("warm", 0)));

    const double seconds = given.number("seconds", 0.1);
    const double start = seconds_on(timer);
    std::uint64_t calls = 0;
    std::uint64_t batch = calls_for(given, given.number("periods", 0));
    for (; calls == 0 || seconds_on(timer) - start < seconds; batch = calls / 4 + 1) {
        repeat(measured, batch);
        calls += batch;
    }
    return static_cast<double>(calls * call_size(given)) / (seconds_on(timer) - start) /
           1e6;
}

//! Milliseconds of CPU time in each call. The first also sets `new_mu`. The periods up to
//! `from` are hurried through.
std::vector<double> call_times(const settings& given)
{
    const subject measured = make_subject(given, call_size(given));
    std::vector<double> times(calls_for(given, given.number("periods", 0)));
    const parameters values = flat_values(given);
    changes pace;
    pace.doppler = values.samp_rate * 8 / static_cast<double>(call_size(given));
    measured.update(pace);
    repeat(measured, static_cast<std::uint64_t>(given.number("from", 0) / 8));
    pace.doppler = values.doppler;
    measured.update(pace);
    repeat(measured, calls_for(given, 3));
    double start = cpu_seconds();
    if (given.count("new_mu") != 0) {
        measured.update(new_mu(given));
    }
    for (double& each : times) {
        measured.call();
        const double now = cpu_seconds();
        each = (now - start) * 1e3;
        start = now;
    }
    return times;
}

//! Milliseconds by which the slowest call exceeds the mean. A call counts with the faster
//! of its two runs, which have the same work to do but not the same interruptions.
double stall(const settings& given)
{
    std::vector<double> times = call_times(given);
    if (given.count("new_mu") == 0) { // a second run would find that mu's tables made
        const std::vector<double> again = call_times(given);
        for (std::size_t k = 0; k < times.size(); ++k) {
            times[k] = std::min(times[k], again[k]);
        }
    }
    const double total = std::accumulate(times.begin(), times.end(), 0.0);
    return *std::max_element(times.begin(), times.end()) -
           total / static_cast<double>(times.size());
}

//! Milliseconds on the clock in the slowest call while another thread sets `new_mu`.
double hold_up(const settings& given)
{
    const subject measured = make_subject(given, call_size(given));
    repeat(measured, calls_for(given, 3));
    const auto setter = std::async(std::launch::async, measured.update, new_mu(given));
    double worst = 0;
    for (auto left = calls_for(given, 1); left > 0;) { // a period more, for the ramp
        const auto start = clock::now();
        measured.call();
        worst = std::max(worst, milliseconds_since(start));
        left -=
            setter.wait_for(clock::duration::zero()) == std::future_status::ready ? 1 : 0;
    }
    return worst;
}

//! Allocations in `periods` Doppler periods, after the first call.
double allocated(const settings& given)
{
    const std::uint64_t at_first = allocations;
    const subject measured = make_subject(given, call_size(given));
    const std::uint64_t calls = calls_for(given, given.number("periods", 0));
    measured.call();
    const std::uint64_t before = allocations;
    if (before == at_first) {
        throw std::runtime_error("the allocation counter is not connected");
    }
    repeat(measured, calls);
    return static_cast<double>(allocations - before);
}

//! Milliseconds on the clock from nothing to the first sample.
double build(const settings& given)
{
    const auto start = clock::now();
    const subject measured = make_subject(given, 1);
    measured.call();
    return milliseconds_since(start);
}

double status_megabytes(const std::string& field)
{
    std::ifstream status("/proc/self/status");
    for (std::string line; std::getline(status, line);) {
        if (line.rfind(field, 0) == 0) {
            return std::stod(line.substr(field.size())) * 1024 / 1e6;
        }
    }
    throw std::runtime_error("/proc/self/status has no " + field);
}

//! Megabytes by which the peak resident size grows, library code included.
double memory(const settings& given)
{
    const double before = status_megabytes("VmRSS:");
    const subject measured = make_subject(given, call_size(given));
    repeat(measured, calls_for(given, given.number("periods", 0)));
    return status_megabytes("VmHWM:") - before;
}

void use_target(const std::string& name)
{
    for (const auto target : hwy::SupportedAndGeneratedTargets()) {
        if (name == hwy::TargetName(target)) {
            hwy::SetSupportedTargetsForTest(target);
            return;
        }
    }
    throw std::invalid_argument("this CPU cannot run the target " + name);
}

} // namespace
} // namespace bench

int main(int argc, char** argv)
try {
    const std::map<std::string, double (*)(const bench::settings&)> measures = {
        { "rate", bench::rate },       { "stall", bench::stall },
        { "hold_up", bench::hold_up }, { "allocations", bench::allocated },
        { "build", bench::build },     { "memory", bench::memory },
    };
    if (argc < 2 || measures.count(argv[1]) == 0) {
        throw std::invalid_argument("usage: probe MEASURE [NAME=VALUE ...]");
    }
    bench::settings given;
    for (const std::string& word : std::vector<std::string>(argv + 2, argv + argc)) {
        const std::size_t split = word.find('=');
        given[word.substr(0, split)] = word.substr(split + 1);
    }
    if (given.count("target") != 0) {
        bench::use_target(given.at("target"));
    }
    std::printf("%.9g\n", measures.at(argv[1])(given));
    return 0;
} catch (const std::exception& error) {
    std::fprintf(stderr, "probe: %s\n", error.what());
    return 1;
}
