// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "blocks/command.h"

#include <gnuradio/sync_block.h>

#include <cstddef>
#include <cstdint>
#include <exception>
#include <future>
#include <vector>

namespace gr::alphamu {

/*!
 * \brief Implements a public block's controls, `cmd` port and command tags on a fader.
 *
 * The fader guards its own state, so nothing here needs a lock.
 */
template <class Block, class Fader, class Values, class Changes>
class controlled_block : public Block
{
public:
    Values values() const override { return d_fader.values(); }
    void update(const Changes& wanted) override { d_fader.update(wanted); }

    bool stop() override
    {
        finish_last_message();
        return true;
    }

protected:
    explicit controlled_block(const Values& values) : d_fader(values)
    {
        const pmt::pmt_t port = pmt::intern("cmd");
        this->message_port_register_in(port);
        this->set_msg_handler(port, [this](const pmt::pmt_t& command) {
            logging_errors([&] { obey_message(command); });
        });
    }

    Fader& engine() { return d_fader; }

    //! Calls process(start, count) over n samples, stopping to obey each command tag.
    template <class Process>
    void between_command_tags(std::size_t n, const Process& process)
    {
        // Asking by key would allocate a second vector whenever any tag passes.
        const std::uint64_t first = this->nitems_read(0);
        this->get_tags_in_range(d_tags, 0, first, first + n);

        std::size_t done = 0;
        for (const tag_t& tag : d_tags) { // in order of offset, then of arrival
            if (tag.key == d_command_key) {
                const std::size_t at = tag.offset - first;
                process(done, at - done);
                done = at;
                logging_errors([&] { d_fader.update(changes_in(tag.value)); });
            }
        }
        process(done, n - done);
    }

private:
    //! An exception that got out of a handler or of work() would end the block's thread.
    template <class Action>
    void logging_errors(const Action& action)
    {
        try {
            action();
        } catch (const std::exception& error) {
            this->d_logger->warn("command ignored: {:s}", error.what());
        }
    }

    Changes changes_in(const pmt::pmt_t& command) const
    {
        return read_command<Changes>(command, this->input_signature()->min_streams() > 0);
    }

    //! A message names no sample, so the stream need not wait while a new mu is prepared.
    void obey_message(const pmt::pmt_t& command)
    {
        finish_last_message();
        const Changes wanted = changes_in(command);
        if (wanted.mu && this->detail() && this->nitems_written(0) > 0) {
            d_last_message = std::async(std::launch::async, [this, wanted] {
                logging_errors([&] { d_fader.update(wanted); });
            });
        } else {
            d_fader.update(wanted);
        }
    }

    void finish_last_message() const
    {
        if (d_last_message.valid()) {
            d_last_message.wait();
        }
    }

    Fader d_fader;
    const pmt::pmt_t d_command_key = pmt::intern("alphamu_cmd");
    std::vector<tag_t> d_tags;
    //! Last, because its destructor waits for a thread that uses the fader.
    std::future<void> d_last_message;
};

} // namespace gr::alphamu
