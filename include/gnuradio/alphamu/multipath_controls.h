// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/alphamu/controls.h>
#include <gnuradio/alphamu/selective_parameters.h>

#include <vector>

namespace gr::alphamu {

//! The getters and setters that the blocks with a delay line have besides the others.
template <class Values>
class ALPHAMU_API multipath_controls : public controls<Values, selective_changes>
{
public:
    //! The fixed delay of the filters, in samples.
    virtual unsigned latency() const = 0;

    std::vector<double> delays() const { return this->values().profile.delays; }
    std::vector<double> powers_db() const { return this->values().profile.powers_db; }
    bool normalize() const { return this->values().profile.normalize; }
    bool move_tags() const { return this->values().move_tags; }

    void set_powers_db(const per_path& powers_db)
    {
        selective_changes wanted;
        wanted.powers_db = powers_db;
        this->update(wanted);
    }
};

} // namespace gr::alphamu
