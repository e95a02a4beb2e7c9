// SPDX-License-Identifier: GPL-3.0-or-later
#include "channel/memory_check.h"

#include "engine/sampling/stream.h"
#include "parameters/link_matrix.h"
#include "support/memory_left.h"

namespace gr::alphamu {

void check_memory(const mimo_parameters& values, const mimo_parameters* present)
{
    constexpr std::size_t frame_bytes = engine::frame::max_size * sizeof(engine::cfloat);
    const auto links = static_cast<std::size_t>(values.n_tx * values.n_rx);
    std::optional<bool> correlated; // a large matrix takes a while to check
    std::size_t needed = 0;
    for (std::size_t path = 0; path < values.paths(); ++path) {
        const parameters next = values.of(path);
        if (present == nullptr) {
            needed += links * (sizeof(engine::stream) + frame_bytes);
        } else if (const parameters old = present->of(path);
                   old.mu == next.mu && old.kappa.of(0) == next.kappa.of(0)) {
            continue;
        }
        if (!correlated) {
            correlated = !link_matrix(values).is_identity();
        }
        needed += links * engine::process::bytes(next, *correlated);
    }
    if (needed < std::size_t{ 32 } << 20) { // not worth reading the system's files
        return;
    }
    const memory_room left = memory_left();
    if (static_cast<double>(needed) <= left.bytes) {
        return;
    }
    const auto megabytes = [](double bytes) {
        return std::to_string(std::llround(bytes / 1e6)) + " MB";
    };
    const bool ranked = values.method == "rank";
    throw std::invalid_argument(
        (present == nullptr ? "These settings need about "
                            : "The new mu or kappa needs about ") +
        megabytes(static_cast<double>(needed)) + " of memory, but only " +
        megabytes(left.bytes) + " are left of " + left.limit + ". The channel has " +
        std::to_string(links * values.paths()) +
        " fading processes (n_tx * n_rx * paths)" +
        (ranked ? ", and each keeps a window of " + std::to_string(values.window) +
                      " periods. Use a shorter window, or fewer antennas or paths."
                : ". Use fewer antennas or paths."));
}

} // namespace gr::alphamu
