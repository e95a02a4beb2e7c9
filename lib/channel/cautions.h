// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

namespace gr::alphamu {

//! Whether the changes touch anything that cautions() depends on.
template <class Changes>
bool may_bring_cautions(const Changes& wanted)
{
    return wanted.alpha || wanted.mu || wanted.kappa || wanted.samp_rate;
}

} // namespace gr::alphamu
