// SPDX-License-Identifier: GPL-3.0-or-later

// The reference process x: a sum of squared cubic B-splines.
//
// A "reader" fetches, for each lane, the four coefficients around that lane's time.

//! Any times.
struct scattered_reader {
    const std::int32_t* index;

    HWY_INLINE void
    operator()(const float* track, vfloat& a, vfloat& b, vfloat& c, vfloat& d) const
    {
        load_rows(track, index, a, b, c, d);
    }
};

//! Times whose cells differ by less than the number of lanes. The first lane's is at
//! `first` in the track.
struct nearby_reader {
    const std::int32_t* cells;
    std::ptrdiff_t first;

    HWY_INLINE void
    operator()(const float* track, vfloat& a, vfloat& b, vfloat& c, vfloat& d) const
    {
        const auto from = from_first(cells);
        a = hn::TableLookupLanes(load(track + first), from);
        b = hn::TableLookupLanes(load(track + first + 1), from);
        c = hn::TableLookupLanes(load(track + first + 2), from);
        d = hn::TableLookupLanes(load(track + first + 3), from);
    }
};

HWY_INLINE bool are_nearby(const std::int32_t* cells)
{
    return static_cast<std::size_t>(cells[lanes() - 1] - cells[0]) < lanes();
}

//! Splits index + fraction + scale * offsets into whole cells and what is left. Past the
//! end the cells stand still, so that the slack has no say in the choice of a reader.
HWY_INLINE void find_cells(std::int32_t index,
                           float fraction,
                           float scale,
                           const float* offsets,
                           std::size_t n,
                           std::int32_t* cells,
                           float* rest)
{
    for (std::size_t k = 0; k < n; k += lanes()) {
        const vfloat offset = hn::Mul(load(offsets + k), splat(scale));
        vfloat left;
        const vint cell = round_to_int(hn::Add(offset, splat(fraction - 0.5F)), left);
        hn::StoreU(hn::Add(cell, hn::Set(ints(), index)), ints(), cells + k);
        store(hn::Add(hn::Sub(offset, left), splat(fraction)), rest + k);
    }
    std::fill_n(cells + n, slack, cells[n - 1]);
}

//! One lane for each grid interval from `index` on.
struct grid_reader {
    std::uint32_t index;

    HWY_INLINE void
    operator()(const float* track, vfloat& a, vfloat& b, vfloat& c, vfloat& d) const
    {
        a = load(track + index);
        b = load(track + index + 1);
        c = load(track + index + 2);
        d = load(track + index + 3);
    }
};

template <class Reader>
struct four_taps {
    Reader read;

    HWY_INLINE vfloat
    operator()(const float* track, vfloat w0, vfloat w1, vfloat w2, vfloat w3) const
    {
        vfloat a;
        vfloat b;
        vfloat c;
        vfloat d;
        read(track, a, b, c, d);
        return hn::MulAdd(w0, a, hn::MulAdd(w1, b, hn::MulAdd(w2, c, hn::Mul(w3, d))));
    }
};

//! Times that all lie in the first lane's cell, at ring position `index`, or in the next.
struct five_taps {
    std::uint32_t index;
    const std::int32_t* cells; // scalable vectors cannot be members

    HWY_INLINE vfloat
    operator()(const float* track, vfloat w0, vfloat w1, vfloat w2, vfloat w3) const
    {
        const auto later = after_first(cells);
        const float* c = track + index;
        vfloat sum = hn::Mul(hn::IfThenZeroElse(later, w0), splat(c[0]));
        sum = hn::MulAdd(hn::IfThenElseZero(later, w3), splat(c[4]), sum);
        sum = hn::MulAdd(hn::IfThenElse(later, w0, w1), splat(c[1]), sum);
        sum = hn::MulAdd(hn::IfThenElse(later, w2, w3), splat(c[3]), sum);
        return hn::MulAdd(hn::IfThenElse(later, w1, w2), splat(c[2]), sum);
    }
};

HWY_INLINE void spline_weights(vfloat t, vfloat& w0, vfloat& w1, vfloat& w2, vfloat& w3)
{
    const vfloat s = hn::Sub(splat(1), t);
    const vfloat t2 = hn::Mul(t, t);
    const vfloat s2 = hn::Mul(s, s);
    w0 = hn::Mul(s2, hn::Mul(s, splat(1.F / 6)));
    w3 = hn::Mul(t2, hn::Mul(t, splat(1.F / 6)));
    w1 = hn::MulAdd(w3, splat(3), hn::Sub(splat(2.F / 3), t2));
    w2 = hn::MulAdd(w0, splat(3), hn::Sub(splat(2.F / 3), s2));
}

//! `taps` weighs a track's four coefficients around each lane's time; t is the fraction.
template <class Taps>
HWY_INLINE vfloat spline(Taps taps, const float* track, vfloat t)
{
    vfloat w0;
    vfloat w1;
    vfloat w2;
    vfloat w3;
    spline_weights(t, w0, w1, w2, w3);
    return taps(track, w0, w1, w2, w3);
}

//! Keeps the logarithm of x finite.
constexpr float least_square = 1e-30F;

//! Sums the squares of the separate tracks, given value(number of the track).
template <class Value>
HWY_INLINE vfloat
add_squares(const spline_tracks& tracks, const Value& value, vfloat& real, vfloat& imag)
{
    real = value(0);
    imag = value(1);
    vfloat x = splat(least_square);
    if (tracks.first == 0) {
        x = hn::MulAdd(real, real, hn::MulAdd(imag, imag, x));
    }
    for (unsigned k = 2; k < tracks.first + tracks.count; ++k) {
        const vfloat g = value(k);
        x = hn::MulAdd(g, g, x);
    }
    return x;
}

template <class Taps>
HWY_INLINE vfloat sum_of_squares(
    const spline_tracks& tracks, Taps taps, vfloat t, vfloat& real, vfloat& imag)
{
    vfloat w0;
    vfloat w1;
    vfloat w2;
    vfloat w3;
    spline_weights(t, w0, w1, w2, w3);

    const std::size_t stride = tracks.stride;
    const auto value = [&](unsigned k) HWY_ATTR {
        return taps(tracks.data + k * stride, w0, w1, w2, w3);
    };
    vfloat x = add_squares(tracks, value, real, imag);
    if (tracks.lagged != nullptr) {
        // (sum w[m] c[m])^2 = sum w[m]^2 c[m]^2 + 2 sum w[m] w[m - d] c[m] c[m - d]
        const float* sums = tracks.lagged;
        const vfloat none = splat(0);
        const vfloat same = taps(
            sums, hn::Mul(w0, w0), hn::Mul(w1, w1), hn::Mul(w2, w2), hn::Mul(w3, w3));
        const vfloat one =
            taps(sums + stride, none, hn::Mul(w1, w0), hn::Mul(w2, w1), hn::Mul(w3, w2));
        const vfloat two =
            taps(sums + 2 * stride, none, none, hn::Mul(w2, w0), hn::Mul(w3, w1));
        const vfloat three = taps(sums + 3 * stride, none, none, none, hn::Mul(w3, w0));
        x = hn::MulAdd(splat(2), hn::Add(one, hn::Add(two, three)), hn::Add(x, same));
        x = hn::Max(x, splat(least_square));
    }
    return x;
}

//! The same, with the reader that suits one vector's cells. It spoils those.
HWY_INLINE vfloat squares_in_cells(const spline_tracks& tracks,
                                   std::uint32_t index,
                                   std::int32_t* cells,
                                   vfloat t,
                                   vfloat& re,
                                   vfloat& im)
{
    const std::uint32_t first = (index + *cells) & tracks.mask;
    if (cells[lanes() - 1] - *cells <= 1) {
        return sum_of_squares(tracks, five_taps{ first, cells }, t, re, im);
    }
    if (are_nearby(cells)) {
        return sum_of_squares(
            tracks, four_taps<nearby_reader>{ { cells, first } }, t, re, im);
    }
    const vint ring = hn::Add(hn::LoadU(ints(), cells),
                              hn::Set(ints(), static_cast<std::int32_t>(index)));
    hn::StoreU(hn::And(ring, hn::Set(ints(), static_cast<std::int32_t>(tracks.mask))),
               ints(),
               cells);
    return sum_of_squares(tracks, four_taps<scattered_reader>{ { cells } }, t, re, im);
}

//! With `plain` set, the compiler knows that the reference process is the first `plain`
//! tracks.
template <unsigned plain>
HWY_INLINE void squares_loop(spline_tracks tracks,
                             std::uint32_t index,
                             float fraction,
                             const float* offsets,
                             std::size_t n,
                             float* x,
                             float* real,
                             float* imag)
{
    if constexpr (plain != 0) {
        tracks = { tracks.data, tracks.stride, tracks.mask, 0, plain, nullptr };
    }
    alignas(64) std::array<std::int32_t, batch + slack> cells;
    find_cells(0, fraction, 1, offsets, n, cells.data(), x);

    alignas(64) std::array<float, max_tracks * knot_table> terms;
    const std::int32_t first = cells[0];
    const std::size_t knots = cells[n - 1] - first + 1;
    const bool dense =
        tracks.lagged == nullptr && knots <= most_knots && knots * lanes() < 2 * n;
    for (std::size_t k = 0; dense && k < knots; k += lanes()) {
        const float* c = tracks.data + ((index + first + k) & tracks.mask);
        for (unsigned j = 0; j < tracks.first + tracks.count; ++j) {
            write_knot_terms(c + j * tracks.stride, &terms[j * knot_table + k]);
        }
    }

    for (std::size_t k = 0; k < n; k += lanes()) {
        std::int32_t* cell = &cells[k];
        const vfloat t = load(x + k);
        vfloat re;
        vfloat im;
        if (HWY_LIKELY(dense && cell[lanes() - 1] - *cell <= 1)) {
            const float* knot = &terms[*cell - first];
            const vfloat s = hn::Sub(t, hn::IfThenZeroElse(after_first(cell), splat(1)));
            const auto value = [&](unsigned j) HWY_ATTR {
                return around_knot(knot + j * knot_table, s);
            };
            store(add_squares(tracks, value, re, im), x + k);
        } else {
            store(squares_in_cells(tracks, index, cell, t, re, im), x + k);
        }
        store(re, real + k);
        store(im, imag + k);
    }
}

void squares_at(const spline_tracks& tracks,
                std::uint32_t index,
                float fraction,
                const float* offsets,
                std::size_t n,
                float* x,
                float* real,
                float* imag)
{
    const unsigned plain =
        tracks.first == 0 && tracks.lagged == nullptr ? tracks.count : 0;
    index &= tracks.mask;
    if (plain == 2) {
        squares_loop<2>(tracks, index, fraction, offsets, n, x, real, imag);
    } else if (plain == 3) {
        squares_loop<3>(tracks, index, fraction, offsets, n, x, real, imag);
    } else {
        squares_loop<0>(tracks, index, fraction, offsets, n, x, real, imag);
    }
}

void squares_on_grid(const spline_tracks& shared,
                     std::uint32_t index,
                     std::size_t n,
                     float* x)
{
    const spline_tracks tracks = shared; // a copy, which the stores below cannot alias
    for (std::size_t k = 0; k < n; k += lanes()) {
        const std::uint32_t at = (index + static_cast<std::uint32_t>(k)) & tracks.mask;
        const auto sixfold = [&](unsigned j) HWY_ATTR {
            const float* c = tracks.data + j * tracks.stride + at;
            return hn::MulAdd(load(c + 1), splat(4), hn::Add(load(c), load(c + 2)));
        };
        vfloat re;
        vfloat im;
        store(tracks.lagged == nullptr
                  ? hn::Mul(add_squares(tracks, sixfold, re, im), splat(1.F / 36))
                  : sum_of_squares(
                        tracks, four_taps<grid_reader>{ { at } }, splat(0), re, im),
              x + k);
    }
}
