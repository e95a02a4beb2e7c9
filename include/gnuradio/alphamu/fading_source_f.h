// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/alphamu/flat_block.h>

#include <memory>

namespace gr::alphamu {

//! Source of an alpha-mu fading envelope: the magnitude of the gains.
class ALPHAMU_API fading_source_f : public flat_block
{
public:
    using sptr = std::shared_ptr<fading_source_f>;

    //! `doppler` is in the unit of `samp_rate`. Bad values throw std::invalid_argument.
    static sptr make(double alpha,
                     double mu,
                     double doppler,
                     double samp_rate = 1.0,
                     const options& rest = {});
};

} // namespace gr::alphamu
