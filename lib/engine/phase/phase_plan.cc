// SPDX-License-Identifier: GPL-3.0-or-later
#include "engine/phase/phase_plan.h"

#include "engine/phase/pair_fit.h"
#include "engine/phase/slow_fit.h"

namespace gr::alphamu::engine {
namespace {

//! Below this mu the envelope has nulls, at which the phase should turn, so the pair's
//! phase is the first choice.
constexpr double slow_preferred_from = 1.125;

//! From this mu on, the pair's phase would swing while the envelope is high, and give
//! receivers an error floor.
constexpr double slow_only_from = 1.3;

//! The pair's phase, as the first choice, is kept if the gains' correlation misses by
//! less than this.
constexpr double tolerated_miss = 0.025;

/*!
 * The mean square of the rate of arg(w + a + b), weighted by the gain's power and over
 * that of w's frequency. w is the first pair, a the line of sight, and b adds to that the
 * power of the Rice factor that fades as deep as mu clusters.
 */
double steadied_spread(double alpha, double mu, double dominant)
{
    const double centre = std::sqrt(dominant + mu - 1 + std::sqrt(mu * mu - mu));
    if (centre > 5) {
        return 0.5 / (centre * centre - 1);
    }
    const double b = centre - std::sqrt(dominant);
    double total = 0;
    double sum = 0;
    for (int ring = 0; ring < 48; ++ring) {
        // The rings are closer near zero, where the angle turns fastest.
        const double root = (ring + 0.5) / 48;
        const double r = (centre + 5) * root * root;
        for (int ray = 0; ray < 12; ++ray) {
            const std::complex<double> place = std::polar(r, (ray + 0.5) * pi / 12);
            const double z = std::norm(place - b) + mu - 1;
            const double weight =
                r * root * std::exp(2 / alpha * std::log(z) - std::norm(place - centre));
            total += weight;
            sum += weight / (r * r + 1e-3); // a pass closer than this is one swing
        }
    }
    return sum / total / 2;
}

//! The mean square of the phase's rate, over that of the Doppler spectrum's frequency. It
//! is cluster_phase's, or less if a still line of sight steadies the phase.
double wanted_spread(const phase_goal& goal)
{
    const double mu = std::max(goal.levels.law.shape, 1.0);
    const double dominant = goal.levels.law.dominant;
    const double scattered = 0.5 / (mu - 1 + 2 / goal.alpha);
    return dominant == 0 ? scattered
                         : std::min(scattered, steadied_spread(goal.alpha, mu, dominant));
}

phase_plan slow_plan(const phase_goal& goal, double share)
{
    const gamma_law law = goal.levels.law;
    const double spread = wanted_spread(goal);
    square_matrix wanted = goal.scatter;
    for (std::complex<double>& entry : wanted.entries) {
        entry = share + (1 - share) * entry;
    }
    const slow_goal aim{ goal.alpha, law, share, spread, goal.level_correlation, wanted };
    const bool correlated = !goal.scatter.is_identity();
    slow_fit fit = correlated ? fit_slow(aim) : independent_slow(aim);

    phase_plan plan;
    plan.slow = true;
    plan.share = fit.envelope.product(0) * fit.phasors.share();
    plan.correlation_miss = fit.miss;
    plan.often_singular = fit.short_of_sway;
    const double left =
        (spread - fit.envelope.fading_spread()) * (1 + goal.motion * goal.motion);
    // Another speed is another phase altogether, so a small change mostly keeps it.
    const double octaves =
        std::log2(left / (fit.phasors.spread() + fit.envelope.own_spread())) / 2;
    plan.recipe = { fit.phasors.rice_factor(),
                    fit.envelope.sway(),
                    std::exp2(std::round(std::clamp(octaves, -6.0, 0.0) * 6) / 6),
                    2 / goal.alpha,
                    -law.log_moment(2 / goal.alpha) };
    plan.root = std::move(fit.root);
    plan.sway_root = plan.recipe.sway > 0 ? unit_root(goal.level_correlation) : plan.root;
    return plan;
}

std::optional<phase_plan> pair_plan(const phase_goal& goal, double share)
{
    const auto fit = goal.levels.law.shape < slow_only_from && goal.levels.most > 1
                         ? fit_pair(goal.alpha, goal.levels, share)
                         : std::nullopt;
    if (!fit) {
        return std::nullopt;
    }
    phase_plan plan;
    plan.pull = fit->pull;
    plan.share = share;
    for (const std::complex<double> rho : goal.scatter.entries) {
        plan.correlation_miss = std::max(plan.correlation_miss, fit->miss(rho));
    }
    return plan;
}

} // namespace

phase_plan plan_phase(const phase_goal& goal)
{
    const auto [mu, dominant] = goal.levels.law;
    const double share = dominant / (mu + dominant);
    const bool pair_first = mu < slow_preferred_from;
    std::optional<phase_plan> pair = pair_first ? pair_plan(goal, share) : std::nullopt;
    if (pair && pair->correlation_miss <= tolerated_miss) {
        return *pair;
    }
    const phase_plan slow = slow_plan(goal, share);
    if (!pair_first && slow.correlation_miss > slow_fit::tolerated_miss) {
        pair = pair_plan(goal, share);
    }
    return pair && pair->correlation_miss <= slow.correlation_miss ? *pair : slow;
}

} // namespace gr::alphamu::engine
