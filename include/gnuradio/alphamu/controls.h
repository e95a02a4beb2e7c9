// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gnuradio/alphamu/api.h>
#include <gnuradio/alphamu/per_path.h>
#include <gnuradio/alphamu/track.h>

#include <cstdint>
#include <optional>
#include <string>
#include <type_traits>

namespace gr::alphamu {

/*!
 * \brief The getters and setters that every block has.
 *
 * Any thread may call them while the flowgraph runs. A bad value throws
 * std::invalid_argument and changes nothing. Getters return what was asked for, also
 * while the output is still ramping towards it.
 */
template <class Values, class Changes>
class ALPHAMU_API controls
{
public:
    //! A number on the flat blocks; one value or one per path on the others.
    using shape = decltype(Values::alpha);

    virtual ~controls() = default;

    //! All the present parameters.
    virtual Values values() const = 0;

    //! Applies all the changes at one sample, or none of them.
    virtual void update(const Changes& wanted) = 0;

    shape alpha() const { return values().alpha; }
    shape mu() const { return values().mu; }
    double doppler() const { return values().doppler; }
    double samp_rate() const { return values().samp_rate; }
    //! Empty while the mean power is held at 1.
    std::optional<double> r_hat() const { return values().r_hat; }
    std::uint64_t seed() const { return values().seed.value_or(0); }
    std::string method() const { return values().method; }
    std::string phase() const { return values().phase; }
    std::string mixture() const { return values().mixture; }
    std::int64_t window() const { return values().window; }
    std::string spectrum() const { return values().spectrum; }
    shape kappa() const { return shaped(values().kappa); }
    shape los_doppler() const { return shaped(values().los_doppler); }
    shape freq_offset() const { return shaped(values().freq_offset); }
    double gain_db() const { return values().gain_db; }
    std::optional<double> noise_db() const { return values().noise_db; }
    bool follow_time() const { return values().follow_time; }
    double shadow_db() const { return values().shadow_db; }
    double shadow_periods() const { return values().shadow_periods; }
    track_ptr track() const { return values().track; }

    void set_alpha(const shape& alpha) { set(&Changes::alpha, alpha); }
    void set_mu(const shape& mu) { set(&Changes::mu, mu); }
    void set_doppler(double doppler) { set(&Changes::doppler, doppler); }
    void set_samp_rate(double samp_rate) { set(&Changes::samp_rate, samp_rate); }
    //! An empty value goes back to unit mean power.
    void set_r_hat(std::optional<double> r_hat) { set(&Changes::r_hat, r_hat); }
    void set_kappa(const shape& kappa) { set(&Changes::kappa, kappa); }
    void set_freq_offset(const shape& offset) { set(&Changes::freq_offset, offset); }
    void set_gain_db(double gain_db) { set(&Changes::gain_db, gain_db); }
    //! An empty value turns the noise off. The sources have none.
    void set_noise_db(std::optional<double> noise_db)
    {
        set(&Changes::noise_db, noise_db);
    }
    void set_shadow_db(double shadow_db) { set(&Changes::shadow_db, shadow_db); }
    //! The track starts at its own time 0. Null removes the track.
    void set_track(const track_ptr& next) { set(&Changes::track, next); }

private:
    static shape shaped(const per_path& list)
    {
        if constexpr (std::is_same_v<shape, double>) {
            return list.of(0);
        } else {
            return list;
        }
    }

    template <class Value>
    void set(std::optional<Value> Changes::*field, const Value& value)
    {
        Changes wanted;
        (wanted.*field).emplace(value);
        update(wanted);
    }
};

} // namespace gr::alphamu
