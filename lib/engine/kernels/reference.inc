// SPDX-License-Identifier: GPL-3.0-or-later

// The reference x: a sum of squared cubic B-splines.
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

//! Times that all lie in the grid interval `first` or the next.
struct nearby_reader {
    const std::int32_t* index;

    HWY_INLINE void
    operator()(const float* track, vfloat& a, vfloat& b, vfloat& c, vfloat& d) const
    {
        const auto first = hn::RebindMask(
            floats(), hn::Eq(hn::LoadU(ints(), index), hn::Set(ints(), *index)));
        const float* at = track + *index;
        a = hn::IfThenElse(first, splat(at[0]), splat(at[1]));
        b = hn::IfThenElse(first, splat(at[1]), splat(at[2]));
        c = hn::IfThenElse(first, splat(at[2]), splat(at[3]));
        d = hn::IfThenElse(first, splat(at[3]), splat(at[4]));
    }
};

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
HWY_INLINE vfloat
weighted_sum(Reader read, const float* track, vfloat w0, vfloat w1, vfloat w2, vfloat w3)
{
    vfloat a;
    vfloat b;
    vfloat c;
    vfloat d;
    read(track, a, b, c, d);
    return hn::Add(hn::MulAdd(w0, a, hn::Mul(w1, b)), hn::MulAdd(w3, d, hn::Mul(w2, c)));
}

template <class Reader>
HWY_INLINE vfloat sum_of_squares(
    const spline_tracks& tracks, Reader read, vfloat t, vfloat& real, vfloat& imag)
{
    const vfloat s = hn::Sub(splat(1), t);
    const vfloat t2 = hn::Mul(t, t);
    const vfloat s2 = hn::Mul(s, s);
    const vfloat w0 = hn::Mul(s2, hn::Mul(s, splat(1.F / 6)));
    const vfloat w1 =
        hn::MulAdd(t2, hn::MulAdd(t, splat(0.5F), splat(-1)), splat(2.F / 3));
    const vfloat w2 =
        hn::MulAdd(s2, hn::MulAdd(s, splat(0.5F), splat(-1)), splat(2.F / 3));
    const vfloat w3 = hn::Mul(t2, hn::Mul(t, splat(1.F / 6)));

    const std::size_t stride = tracks.stride;
    real = weighted_sum(read, tracks.data, w0, w1, w2, w3);
    imag = weighted_sum(read, tracks.data + stride, w0, w1, w2, w3);
    vfloat x = tracks.first == 0 ? hn::MulAdd(real, real, hn::Mul(imag, imag)) : splat(0);
    for (unsigned k = 2; k < tracks.first + tracks.count; ++k) {
        const vfloat g = weighted_sum(read, tracks.data + k * stride, w0, w1, w2, w3);
        x = hn::MulAdd(g, g, x);
    }
    if (tracks.lagged != nullptr) {
        // (sum w[m] c[m])^2 = sum w[m]^2 c[m]^2 + 2 sum w[m] w[m - d] c[m] c[m - d]
        const float* sums = tracks.lagged;
        const vfloat none = splat(0);
        const vfloat same = weighted_sum(read,
                                         sums,
                                         hn::Mul(w0, w0),
                                         hn::Mul(w1, w1),
                                         hn::Mul(w2, w2),
                                         hn::Mul(w3, w3));
        const vfloat one = weighted_sum(
            read, sums + stride, none, hn::Mul(w1, w0), hn::Mul(w2, w1), hn::Mul(w3, w2));
        const vfloat two = weighted_sum(
            read, sums + 2 * stride, none, none, hn::Mul(w2, w0), hn::Mul(w3, w1));
        const vfloat three =
            weighted_sum(read, sums + 3 * stride, none, none, none, hn::Mul(w3, w0));
        x = hn::MulAdd(splat(2), hn::Add(one, hn::Add(two, three)), hn::Add(x, same));
    }
    return hn::Max(x, splat(1e-30F));
}

void reference_at(const spline_tracks& shared,
                  std::uint32_t index,
                  double fraction,
                  const double* offsets,
                  std::size_t n,
                  float* x,
                  float* real,
                  float* imag)
{
    const spline_tracks tracks = shared; // a copy, which the stores below cannot alias
    std::array<std::int32_t, batch + slack> cell;
    std::array<float, batch + slack> within;
    for (std::size_t done = 0; done < n; done += batch) {
        const std::size_t size = std::min(batch, n - done);
        for (std::size_t k = 0; k < size; ++k) {
            const double time = fraction + offsets[done + k];
            const auto whole = static_cast<std::int32_t>(time);
            cell[k] = static_cast<std::int32_t>((index + whole) & tracks.mask);
            within[k] = static_cast<float>(time - whole);
        }
        std::fill_n(&cell[size], slack, cell[size - 1]);
        std::fill_n(&within[size], slack, 0.F);

        for (std::size_t k = 0; k < size; k += lanes()) {
            const vfloat t = load(&within[k]);
            const bool nearby =
                static_cast<unsigned>(cell[k + lanes() - 1] - cell[k]) <= 1;
            vfloat re;
            vfloat im;
            store(nearby
                      ? sum_of_squares(tracks, nearby_reader{ &cell[k] }, t, re, im)
                      : sum_of_squares(tracks, scattered_reader{ &cell[k] }, t, re, im),
                  x + done + k);
            store(re, real + done + k);
            store(im, imag + done + k);
        }
    }
}

void reference_on_grid(const spline_tracks& shared,
                       std::uint32_t index,
                       std::size_t n,
                       float* x)
{
    const spline_tracks tracks = shared;
    for (std::size_t k = 0; k < n; k += lanes()) {
        const grid_reader read{ (index + static_cast<std::uint32_t>(k)) & tracks.mask };
        vfloat re;
        vfloat im;
        store(sum_of_squares(tracks, read, splat(0), re, im), x + k);
    }
}
