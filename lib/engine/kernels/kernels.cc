// SPDX-License-Identifier: GPL-3.0-or-later

// Highway compiles this file once per instruction set, and with it the *-inl.h files
// beside it, which therefore have no include guards.

#include "engine/kernels/kernels.h"

#include "engine/kernels/twiddles.h"

#include <algorithm>
#include <array>
#include <cstring>
#include <utility>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "engine/kernels/kernels.cc"
#include <hwy/foreach_target.h> // must come before highway.h

#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace gr::alphamu::engine::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

#include "engine/kernels/vectors-inl.h"

#include "engine/kernels/angles-inl.h"
#include "engine/kernels/log_exp-inl.h"

#include "engine/kernels/clock-inl.h"
#include "engine/kernels/gains-inl.h"
#include "engine/kernels/gaussians-inl.h"
#include "engine/kernels/levels-inl.h"
#include "engine/kernels/noise-inl.h"
#include "engine/kernels/pieces-inl.h"
#include "engine/kernels/spans-inl.h"
#include "engine/kernels/splines-inl.h"
#include "engine/kernels/tones-inl.h"

#include "engine/kernels/phase-inl.h"

} // namespace

const kernel_table* table()
{
    static constexpr kernel_table all{
        HWY_TARGET,     noise,      add_noise,        mix_rows,   inverse_transform,
        overlap_add,    add_tone,   add_lagged,       squares_at, squares_on_grid,
        count_below,    map_levels, envelopes,        unit_pairs, phase_steps,
        spline_through, spline_at,  add_sways,        phasors,    turn,
        spin,           pull,       unwrapped_angles, rotate,     fit_parabolas,
        fill_spans,     line,       list_spans,       shift,      integrate_clock,
        invert_clock,   multiply,   magnitudes
    };
    return &all;
}

} // namespace gr::alphamu::engine::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace gr::alphamu::engine {

HWY_EXPORT(table);

const kernel_table& kernels() { return *HWY_DYNAMIC_DISPATCH(table)(); }

std::vector<std::int64_t> compiled_targets()
{
    return hwy::SupportedAndGeneratedTargets();
}

} // namespace gr::alphamu::engine
#endif
