// SPDX-License-Identifier: GPL-3.0-or-later

// Cubic B-splines at times that lie close together. The splines are first rewritten as
// polynomials, which costs less than weighing their coefficients anew for each time.

//! Each lane's cell less the first lane's, for looking up lanes.
HWY_INLINE auto from_first(const std::int32_t* cells)
{
    return hn::IndicesFromVec(floats(),
                              hn::Sub(hn::LoadU(ints(), cells), hn::Set(ints(), *cells)));
}

//! The lanes whose cell comes after the first lane's.
HWY_INLINE auto after_first(const std::int32_t* cells)
{
    return hn::RebindMask(floats(),
                          hn::Gt(hn::LoadU(ints(), cells), hn::Set(ints(), *cells)));
}

//! A spline within one interval of a knot is c[0] + c[1] s + c[2] s^2 + c[3] s^3 +
//! c[4] |s|^3. A table has a row of `most_knots` for each term.
constexpr std::size_t most_knots = batch / 4 + slack;
constexpr std::size_t knot_table = 5 * most_knots;

//! Writes those terms for a vector of knots. The first ends the interval that reads c[0].
HWY_INLINE void write_knot_terms(const float* c, float* out)
{
    const vfloat early = hn::Sub(load(c + 1), load(c));
    const vfloat before = hn::Sub(load(c + 2), load(c + 1));
    const vfloat after = hn::Sub(load(c + 3), load(c + 2));
    const vfloat late = hn::Sub(load(c + 4), load(c + 3));
    const vfloat first = hn::Add(before, after);
    const vfloat second = hn::Sub(after, before);
    const vfloat third = hn::Sub(hn::Add(early, late), first);
    const vfloat fourth = hn::NegMulAdd(splat(3), second, hn::Sub(late, early));
    store(hn::MulAdd(second, splat(1.F / 6), load(c + 2)), out);
    store(hn::Mul(first, splat(0.5F)), out + most_knots);
    store(hn::Mul(second, splat(0.5F)), out + 2 * most_knots);
    store(hn::Mul(third, splat(1.F / 12)), out + 3 * most_knots);
    store(hn::Mul(fourth, splat(1.F / 12)), out + 4 * most_knots);
}

//! The spline at a distance s, from -1 to 1, from one knot.
HWY_INLINE vfloat around_knot(const float* terms, vfloat s)
{
    const vfloat top =
        hn::MulAdd(hn::Abs(s),
                   splat(terms[4 * most_knots]),
                   polynomial(s, terms[2 * most_knots], terms[3 * most_knots]));
    return parabola_at(s, splat(terms[0]), splat(terms[most_knots]), top);
}

//! A spline within one interval is a cubic. A table has a row of this many for each
//! power.
constexpr std::size_t most_intervals = batch + slack;

//! Writes the cubics of a vector of intervals. The first reads c[0] to c[3].
HWY_INLINE void write_interval_terms(const float* c, float* out)
{
    const vfloat before = hn::Sub(load(c + 1), load(c));
    const vfloat within = hn::Sub(load(c + 2), load(c + 1));
    const vfloat after = hn::Sub(load(c + 3), load(c + 2));
    const vfloat second = hn::Sub(within, before);
    const vfloat half = hn::Mul(second, splat(0.5F));
    store(hn::MulAdd(second, splat(1.F / 6), load(c + 1)), out);
    store(hn::Add(before, half), out + most_intervals);
    store(half, out + 2 * most_intervals);
    store(hn::Mul(hn::Sub(hn::Sub(after, within), second), splat(1.F / 6)),
          out + 3 * most_intervals);
}

//! The spline at t, in intervals that differ by less than the number of lanes. The first
//! lane's is at `terms`.
HWY_INLINE vfloat in_intervals(const float* terms, const std::int32_t* cells, vfloat t)
{
    const auto from = from_first(cells);
    const auto term = [&](std::size_t power) HWY_ATTR {
        return hn::TableLookupLanes(load(terms + power * most_intervals), from);
    };
    return hn::MulAdd(parabola_at(t, term(1), term(2), term(3)), t, term(0));
}
