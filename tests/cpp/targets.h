// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "engine/kernels/kernels.h"

#include <hwy/targets.h>

//! Runs a check so many times on each SIMD target. Races do not depend on the target, and
//! the thread sanitizer is slow, so it gets only the best.
template <class Check>
void on_each_target(int rounds, const Check& check)
{
    for (const std::int64_t target : gr::alphamu::engine::compiled_targets()) {
        hwy::SetSupportedTargetsForTest(target);
        for (int round = 0; round < rounds; ++round) {
            check();
        }
#if defined(__SANITIZE_THREAD__)
        break;
#endif
    }
    hwy::SetSupportedTargetsForTest(0);
}
