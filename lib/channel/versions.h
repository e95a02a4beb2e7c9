// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/alphamu/mimo_parameters.h>

#include <memory>
#include <mutex>

namespace gr::alphamu {

//! All of a channel's values after some number of changes.
struct version {
    std::shared_ptr<const mimo_parameters> values;
    std::uint64_t number = 0;
    //! How often the stream has been asked to start over, and a track been given. They
    //! are counted so that a later version, which may be applied in its place, includes
    //! them.
    std::uint64_t restarts = 0;
    std::uint64_t tracks = 0;
};

//! Checks each change as it arrives, from any thread, and keeps the latest version.
class versions
{
public:
    //! The values must be resolved().
    versions(mimo_parameters first, bool correlated);

    version latest() const;

    //! The values that these changes would give. Throws std::invalid_argument.
    mimo_parameters after(const selective_changes& wanted) const;

    //! Makes those the latest version.
    version add(const selective_changes& wanted, bool restart = false);

private:
    mimo_parameters changed(const mimo_parameters& present,
                            const selective_changes& wanted) const;

    bool d_correlated;
    mutable std::mutex d_mutex;
    version d_latest;
};

} // namespace gr::alphamu
