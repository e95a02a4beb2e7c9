// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "blocks/caution_log.h"
#include "blocks/command.h"
#include "blocks/seed_claim.h"
#include "channel/cautions.h"
#include "channel/channel.h"
#include "parameters/one_link.h"

#include <gnuradio/sync_block.h>

#include <exception>

namespace gr::alphamu {

/*!
 * \brief Implements a public block's controls and `cmd` port on a channel.
 *
 * The channel guards its own state, so nothing here needs a lock.
 */
template <class Block>
class controlled_block : public Block
{
public:
    using values_type = decltype(std::declval<Block>().values());
    static constexpr bool flat = std::is_same_v<values_type, parameters>;
    using changes_type = std::conditional_t<flat, changes, selective_changes>;

    values_type values() const override
    {
        if constexpr (flat) {
            return d_channel.values()->of(0);
        } else {
            return *d_channel.values();
        }
    }

    void update(const changes_type& wanted) override
    {
        if (wanted.noise_db) {
            check_noise(*wanted.noise_db);
        }
        d_channel.update(general(wanted));
    }

    bool start() override
    {
        // A source beside a channel with its seed gives the true gains, as it is meant
        // to.
        const auto values = d_channel.values();
        const std::uint64_t seed = values->seed.value_or(0);
        if (d_seed.claim(
                { has_input() ? "" : this->name(), seed, first_path(*values) })) {
            this->d_logger->warn(
                "another running block also has the seed {:d}, so the two "
                "share their fading{:s}. Give each its own seed to make "
                "them independent",
                seed,
                has_input() ? " and their noise" : "");
        }
        return true;
    }

    bool stop() override
    {
        d_seed.release();
        d_cautions.flush();
        return true;
    }

protected:
    explicit controlled_block(const mimo_parameters& values) : d_channel(values)
    {
        check_noise(values.noise_db);
        const pmt::pmt_t port = pmt::intern("cmd");
        this->message_port_register_in(port);
        // A message names no sample, so the stream need not wait while it is prepared.
        this->set_msg_handler(port, [this](const pmt::pmt_t& command) {
            obey(command, &channel::request);
        });
    }

    channel& fading() { return d_channel; }
    const channel& fading() const { return d_channel; }

    //! An exception that got out of a handler or of work() would end the block's thread.
    void obey(const pmt::pmt_t& command, void (channel::*how)(const selective_changes&))
    {
        try {
            const selective_changes wanted =
                general(read_command<changes_type>(command, has_input()));
            const auto before = d_channel.values();
            (d_channel.*how)(wanted);
            if (may_bring_cautions(wanted)) {
                d_cautions.note_change(before, d_channel.values());
            }
        } catch (const std::exception& error) {
            this->d_logger->warn("command ignored: {:s}", error.what());
        }
    }

private:
    static selective_changes general(const changes& wanted)
    {
        return as_selective(wanted);
    }
    static const selective_changes& general(const selective_changes& wanted)
    {
        return wanted;
    }

    bool has_input() const { return this->input_signature()->min_streams() > 0; }

    void check_noise(std::optional<double> noise_db) const
    {
        if (noise_db && !has_input()) {
            throw std::invalid_argument(
                "noise_db is for the channels; a source has no noise");
        }
    }

    channel d_channel;
    seed_claim d_seed;
    caution_log d_cautions{ this->d_logger };
};

} // namespace gr::alphamu
