// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "support/background_task.h"

#include <gnuradio/alphamu/mimo_parameters.h>
#include <gnuradio/logger.h>

#include <memory>
#include <set>
#include <utility>

namespace gr::alphamu {

/*!
 * Logs the cautions() that commands bring about, each kind once.
 *
 * Finding them can take milliseconds, so another thread does it, and passes over values
 * that were replaced while it was busy.
 */
class caution_log
{
public:
    using values = std::shared_ptr<const mimo_parameters>;

    explicit caution_log(logger_ptr logger) : d_logger(std::move(logger)) {}

    void note_change(values before, values after)
    {
        const std::lock_guard lock(d_noting);
        d_pending = { d_pending.first ? d_pending.first : std::move(before),
                      std::move(after) };
        d_writer.request();
    }

    //! Returns when all that was noted has been dealt with.
    void flush()
    {
        const std::lock_guard lock(d_writing);
        std::unique_lock noting(d_noting);
        const auto [before, after] = std::exchange(d_pending, {});
        noting.unlock();
        if (!after) {
            return;
        }
        for (const std::string& each : cautions(*before)) {
            is_new(each); // whoever set those values has been told
        }
        for (const std::string& each : cautions(*after)) {
            if (is_new(each)) {
                d_logger->warn("{:s}", each);
            }
        }
    }

private:
    //! Cautions of one kind are alike up to their first figure.
    bool is_new(const std::string& caution)
    {
        return d_told.insert(caution.substr(0, caution.find_first_of("0123456789")))
            .second;
    }

    logger_ptr d_logger;
    std::mutex d_noting;
    std::pair<values, values> d_pending;
    std::mutex d_writing;
    std::set<std::string> d_told;
    background_task d_writer{ [this] {
        try {
            flush();
        } catch (const std::bad_alloc&) { // a caution is not worth ending the program
        }
    } };
};

} // namespace gr::alphamu
