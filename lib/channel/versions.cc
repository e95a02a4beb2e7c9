// SPDX-License-Identifier: GPL-3.0-or-later
#include "channel/versions.h"

#include "channel/memory_check.h"
#include "parameters/checks.h"

namespace gr::alphamu {

versions::versions(mimo_parameters first, bool correlated) : d_correlated(correlated)
{
    check_memory(first);
    d_latest = { std::make_shared<const mimo_parameters>(std::move(first)), 1 };
}

version versions::latest() const
{
    const std::lock_guard lock(d_mutex);
    return d_latest;
}

mimo_parameters versions::after(const selective_changes& wanted) const
{
    return changed(*latest().values, wanted);
}

version versions::add(const selective_changes& wanted, bool restart)
{
    const std::lock_guard lock(d_mutex);
    if (restart) { // the new streams are made while the old ones stand
        check_memory(*d_latest.values);
    }
    d_latest.values =
        std::make_shared<const mimo_parameters>(changed(*d_latest.values, wanted));
    d_latest.number += 1;
    d_latest.restarts += restart ? 1 : 0;
    d_latest.tracks += wanted.track ? 1 : 0;
    return d_latest;
}

mimo_parameters versions::changed(const mimo_parameters& present,
                                  const selective_changes& wanted) const
{
    mimo_parameters next = present;
    checks::assign_changes(next, wanted);
    checks::check_paths(next, d_correlated);
    checks::check_track(next, next.n_rx, next.n_tx);
    check_memory(next, &present);
    return next;
}

} // namespace gr::alphamu
