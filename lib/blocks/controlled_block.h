// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "blocks/command.h"

#include <gnuradio/sync_block.h>

#include <cstddef>
#include <cstdint>
#include <exception>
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

protected:
    explicit controlled_block(const Values& values) : d_fader(values)
    {
        const pmt::pmt_t port = pmt::intern("cmd");
        this->message_port_register_in(port);
        this->set_msg_handler(port, [this](const pmt::pmt_t& command) { obey(command); });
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
                obey(tag.value);
            }
        }
        process(done, n - done);
    }

private:
    //! An exception that got out of here would end the block's thread.
    void obey(const pmt::pmt_t& command)
    {
        try {
            Changes wanted;
            read_command(command, wanted);
            d_fader.update(wanted);
        } catch (const std::exception& error) {
            this->d_logger->warn("command ignored: {:s}", error.what());
        }
    }

    Fader d_fader;
    const pmt::pmt_t d_command_key = pmt::intern("alphamu_cmd");
    std::vector<tag_t> d_tags;
};

} // namespace gr::alphamu
