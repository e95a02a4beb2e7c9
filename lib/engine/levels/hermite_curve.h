// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <algorithm>
#include <vector>

namespace gr::alphamu::engine {

//! A rising function and its inverse: cubics between known points, tangents beyond them.
class hermite_curve
{
public:
    struct point {
        double x;
        double y;
        double slope;
    };

    //! Walks both ways from `middle` until |y| passes `reach`. exact(x) gives a point,
    //! and step(point) the distance in x to the next.
    template <class Exact, class Step>
    hermite_curve(point middle, double reach, const Exact& exact, const Step& step)
        : d_forward{ middle }
    {
        for (const double direction : { -1.0, 1.0 }) {
            std::reverse(d_forward.begin(), d_forward.end());
            for (point at = middle; direction * at.y < reach;) {
                at = exact(at.x + direction * step(at));
                d_forward.push_back(at);
            }
        }
        for (const point& p : d_forward) {
            d_inverse.push_back({ p.y, p.x, 1 / p.slope });
        }
    }

    point at(double x) const { return interpolate(d_forward, x); }

    //! The inverse function's point at y.
    point inverse_at(double y) const { return interpolate(d_inverse, y); }

private:
    static point interpolate(const std::vector<point>& points, double x)
    {
        const auto right = std::partition_point(
            points.begin(), points.end(), [x](const point& p) { return p.x <= x; });
        if (right == points.begin() || right == points.end()) {
            const point& end = right == points.begin() ? points.front() : points.back();
            return { x, end.y + end.slope * (x - end.x), end.slope };
        }
        const point& left = *(right - 1);
        const double width = right->x - left.x;
        const double rise = right->y - left.y;
        const double t = (x - left.x) / width;
        const double early = left.slope * width - rise;
        const double late = right->slope * width - rise;
        const double bend = (1 - t) * early - t * late;
        return { x,
                 left.y + t * (rise + (1 - t) * bend),
                 (rise + (1 - 2 * t) * bend - t * (1 - t) * (early + late)) / width };
    }

    std::vector<point> d_forward;
    std::vector<point> d_inverse;
};

} // namespace gr::alphamu::engine
