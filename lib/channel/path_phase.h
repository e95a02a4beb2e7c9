// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "engine/phase/phase_plan.h"
#include "engine/process/link_correlation.h"

#include <gnuradio/alphamu/mimo_parameters.h>

namespace gr::alphamu {

//! The phasor of a link's line of sight.
std::complex<double> sight_of(const mimo_parameters& values, std::size_t link);

//! Null if the processes' own phases need no plan. `key` is the path's.
std::shared_ptr<const engine::phase_plan> plan_of(const mimo_parameters& values,
                                                  std::size_t path,
                                                  engine::random_key key,
                                                  const engine::link_correlation& links);

//! A warning for each way in which the phase will miss its aim: the line of sight's share
//! of the power, and the gains' correlation. The values must be valid. It takes up to a
//! few milliseconds, and longer for a large correlated array.
std::vector<std::string> phase_cautions(const mimo_parameters& values);

} // namespace gr::alphamu
