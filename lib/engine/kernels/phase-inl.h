// SPDX-License-Identifier: GPL-3.0-or-later

// The phase, as a unit phasor: from a Gaussian pair, or from integrated steps.

void unit_pairs(float* real, float* imag, std::size_t n)
{
    for (std::size_t k = 0; k < n; k += lanes()) {
        // The offset gives the pair (0, 0) an angle, and is lost in rounding otherwise.
        const vfloat re = hn::Add(load(real + k), splat(1e-18F));
        const vfloat im = load(imag + k);
        const vfloat unit =
            hn::Div(splat(1), hn::Sqrt(hn::MulAdd(re, re, hn::Mul(im, im))));
        store(hn::Mul(re, unit), real + k);
        store(hn::Mul(im, unit), imag + k);
    }
}

// Of a phase_rule.
constexpr unsigned usual_steps = 4;
constexpr std::size_t most_steps = 16;

//! The grid intervals that are integrated at a time, and a row of them for each step.
constexpr std::size_t phase_piece = 6 * slack;
using step_rows = std::array<float, most_steps * phase_piece>;

//! Writes conj(w0) w1 plus the mean power of the rest, for each step of one vector of
//! intervals. half_rest(j, re, im) gives w, and half that power, after j steps.
template <class Point>
HWY_INLINE void
step_products(unsigned steps, const Point& half_rest, float* along, float* across)
{
    vfloat re0;
    vfloat im0;
    vfloat rest0 = half_rest(0, re0, im0);
#pragma GCC unroll 4
    for (unsigned j = 0; j < steps; ++j) {
        vfloat re1;
        vfloat im1;
        const vfloat rest1 = half_rest(j + 1, re1, im1);
        store(hn::MulAdd(re0, re1, hn::MulAdd(im0, im1, hn::Add(rest0, rest1))),
              along + j * phase_piece);
        store(hn::NegMulAdd(im0, re1, hn::Mul(re0, im1)), across + j * phase_piece);
        re0 = re1;
        im0 = im1;
        rest0 = rest1;
    }
}

//! Those products for any tracks and any rule.
HWY_INLINE void any_products(const spline_tracks& tracks,
                             const phase_rule& rule,
                             std::uint32_t index,
                             float* along,
                             float* across)
{
    const float* last_track = tracks.data + rule.last_track * tracks.stride;
    const float step = 1 / static_cast<float>(rule.steps);
    const four_taps<grid_reader> taps{ { index } };
    const auto half_rest = [&](unsigned j, vfloat& re, vfloat& im) HWY_ATTR {
        const vfloat t = splat(static_cast<float>(j) * step);
        const vfloat x = sum_of_squares(tracks, taps, t, re, im);
        const vfloat last = spline(taps, last_track, t);
        const vfloat rest = hn::Sub(x, hn::MulAdd(re, re, hn::Mul(im, im)));
        return hn::Mul(hn::MulAdd(hn::Mul(last, last), splat(rule.last_weight), rest),
                       splat(0.5F));
    };
    step_products(rule.steps, half_rest, along, across);
}

//! 48 times a spline at j quarters of each interval. The first reads c[0] to c[3].
HWY_INLINE vfloat at_quarter(const float* c, unsigned j)
{
    if (j % 4 == 0) {
        c += j / 4;
        return hn::Mul(hn::MulAdd(load(c + 1), splat(4), hn::Add(load(c), load(c + 2))),
                       splat(8));
    }
    const vfloat outer = hn::Add(load(c), load(c + 3));
    const vfloat inner = hn::Add(load(c + 1), load(c + 2));
    if (j == 2) {
        return hn::MulAdd(inner, splat(23), outer);
    }
    const vfloat even = hn::MulAdd(inner, splat(22.25F), hn::Mul(outer, splat(1.75F)));
    const vfloat odd = hn::MulAdd(hn::Sub(load(c + 2), load(c + 1)),
                                  splat(57.F / 13),
                                  hn::Sub(load(c + 3), load(c)));
    return hn::MulAdd(odd, splat(j == 1 ? -1.625F : 1.625F), even);
}

//! A multiple of the products, for the usual steps and `count` separate tracks, of which
//! the last has that weight.
HWY_INLINE void usual_products(const float* first,
                               std::size_t stride,
                               unsigned count,
                               float last_weight,
                               float* HWY_RESTRICT along,
                               float* HWY_RESTRICT across)
{
    const auto half_rest = [&](unsigned j, vfloat& re, vfloat& im) HWY_ATTR {
        re = at_quarter(first, j);
        im = at_quarter(first + stride, j);
        const vfloat last = at_quarter(first + (count - 1) * stride, j);
        vfloat rest = hn::Mul(hn::Mul(last, last), splat(last_weight / 2));
        for (unsigned k = 2; k + 1 < count; ++k) {
            const vfloat g = at_quarter(first + k * stride, j);
            rest = hn::MulAdd(hn::Mul(g, g), splat(0.5F), rest);
        }
        return rest;
    };
    step_products(usual_steps, half_rest, along, across);
}

//! Each lane gets the sum of the lanes up to it.
HWY_INLINE vfloat running_sum(vfloat v)
{
    for (int apart = 1; apart < static_cast<int>(lanes()); apart *= 2) {
        const vint from = hn::Sub(hn::Iota(ints(), 0), hn::Set(ints(), apart));
        const vfloat earlier = hn::TableLookupLanes(
            v, hn::IndicesFromVec(floats(), hn::Max(from, hn::Zero(ints()))));
        v = hn::Add(v, hn::IfThenZeroElse(hn::FirstN(floats(), apart), earlier));
    }
    return v;
}

//! Writes, step by step, `total` plus the changes so far in n intervals, and adds them to
//! it. Row j holds the changes over the first j + 1 steps of each.
HWY_INLINE void
add_up(const float* rows, unsigned steps, std::size_t n, vfloat& total, float* out)
{
    const auto last_lane =
        hn::IndicesFromVec(floats(), hn::Set(ints(), static_cast<int>(lanes() - 1)));
    for (std::size_t k = 0; k < n; k += lanes()) {
        const auto row = [&](std::size_t j)
                             HWY_ATTR { return load(rows + j * phase_piece + k); };
        const vfloat sums = running_sum(row(steps - 1));
        const vfloat before = hn::Add(total, hn::Sub(sums, row(steps - 1)));
        total = hn::Add(total, hn::TableLookupLanes(sums, last_lane));
        if (steps == usual_steps) {
            hn::StoreInterleaved4(hn::Add(before, row(0)),
                                  hn::Add(before, row(1)),
                                  hn::Add(before, row(2)),
                                  hn::Add(before, row(3)),
                                  floats(),
                                  out + k * steps);
            continue;
        }
        std::array<float, slack> starts;
        store(before, starts.data());
        for (std::size_t lane = 0; lane < lanes(); ++lane) {
            for (std::size_t j = 0; j < steps; ++j) {
                out[(k + lane) * steps + j] =
                    starts[lane] + rows[j * phase_piece + k + lane];
            }
        }
    }
}

//! With `plain` set, the compiler knows that the rule takes the usual steps on the first
//! `plain` tracks.
template <unsigned plain>
HWY_INLINE void phase_loop(
    spline_tracks tracks, phase_rule rule, std::uint32_t index, std::size_t n, float* out)
{
    if constexpr (plain != 0) {
        tracks.lagged = nullptr;
        rule.last_track = plain - 1;
        rule.steps = usual_steps;
    }
    // Short loops let the CPU overlap their long chains of operations.
    alignas(64) step_rows along;
    alignas(64) step_rows across;
    vfloat total = splat(0);
    for (std::size_t done = 0; done < n; done += phase_piece) {
        const std::size_t size = std::min(phase_piece, n - done);
        for (std::size_t k = 0; k < size; k += lanes()) {
            const std::uint32_t at =
                (index + static_cast<std::uint32_t>(done + k)) & tracks.mask;
            if (tracks.lagged == nullptr && rule.steps == usual_steps) {
                usual_products(tracks.data + at,
                               tracks.stride,
                               rule.last_track + 1,
                               rule.last_weight,
                               &along[k],
                               &across[k]);
            } else {
                any_products(tracks, rule, at, &along[k], &across[k]);
            }
        }
        for (std::size_t k = 0; k < size; k += lanes()) {
            vfloat sum = splat(0);
            for (std::size_t j = 0; j < rule.steps; ++j) {
                const std::size_t at = j * phase_piece + k;
                sum = hn::MulAdd(
                    angle_of(load(&along[at]), load(&across[at])), splat(rule.gain), sum);
                store(sum, &along[at]);
            }
        }
        add_up(along.data(), rule.steps, size, total, out + done * rule.steps);
    }
}

void phase_steps(const spline_tracks& tracks,
                 const phase_rule& rule,
                 std::uint32_t index,
                 std::size_t n,
                 float* out)
{
    if (tracks.lagged == nullptr && rule.last_track == 2 && rule.steps == usual_steps) {
        phase_loop<3>(tracks, rule, index, n, out);
    } else {
        phase_loop<0>(tracks, rule, index, n, out);
    }
}

void unwrapped_angles(float shift, float* real, float* imag, std::size_t n, float* out)
{
    for (std::size_t k = 0; k < n; k += lanes()) {
        store(angle_of(hn::Add(load(real + k), splat(shift)), load(imag + k)), real + k);
    }
    for (std::size_t k = 0; k + 1 < n; k += lanes()) {
        vfloat wraps;
        round_to_int(hn::Sub(load(real + k + 1), load(real + k)), wraps);
        store(wraps, imag + k);
    }
    float wraps = 0;
    for (std::size_t k = 0; k < n; ++k) {
        out[k] = real[k] - wraps;
        wraps += imag[k];
    }
}

void spline_through(
    const float* values, float first, float slope, float* out, std::size_t n)
{
    for (std::size_t k = 0; k < n; k += lanes()) {
        const vfloat middle = load(values + k + 1);
        const vfloat bend = hn::Add(hn::Sub(load(values + k), middle),
                                    hn::Sub(load(values + k + 2), middle));
        const vfloat line = polynomial(numbers_from(k), first, slope);
        store(hn::Add(hn::MulAdd(bend, splat(-1.F / 6), middle), line), out + k);
    }
}

void spline_at(const float* coefficients,
               std::int32_t index,
               float fraction,
               float scale,
               const float* offsets,
               std::size_t n,
               float* out)
{
    alignas(64) std::array<std::int32_t, batch + slack> cells;
    find_cells(index, fraction, scale, offsets, n, cells.data(), out);

    alignas(64) std::array<float, 4 * most_intervals> terms;
    const std::int32_t first = cells[0];
    const std::size_t intervals = cells[n - 1] - first + 1;
    const bool dense = intervals <= std::min(batch, n + 2 * slack);
    for (std::size_t k = 0; dense && k < intervals; k += lanes()) {
        write_interval_terms(coefficients + first + k, &terms[k]);
    }

    for (std::size_t k = 0; k < n; k += lanes()) {
        const std::int32_t* cell = &cells[k];
        const vfloat t = load(out + k);
        store(HWY_LIKELY(dense && are_nearby(cell))
                  ? in_intervals(&terms[*cell - first], cell, t)
                  : spline(four_taps<scattered_reader>{ { cell } }, coefficients, t),
              out + k);
    }
}

void add_sways(
    const float* sways, const float* powers, float softness, std::size_t n, float* turns)
{
    for (std::size_t k = 0; k < n; k += lanes()) {
        const vfloat size = hn::Sqrt(hn::Add(load(powers + k), splat(softness)));
        store(hn::Add(load(turns + k), hn::Div(load(sways + k), size)), turns + k);
    }
}

void phasors(float* real, float* imag, std::size_t n)
{
    for (std::size_t k = 0; k < n; k += lanes()) {
        vfloat re;
        vfloat im;
        phasor(load(real + k), re, im);
        store(re, real + k);
        store(im, imag + k);
    }
}

void turn(
    const turning& given, const float* offsets, std::size_t n, float* real, float* imag)
{
    const turning by = given;
    for (std::size_t k = 0; k < n; k += lanes()) {
        const vfloat share =
            hn::MulAdd(load(offsets + k), splat(by.slope), splat(by.share));
        vfloat c;
        vfloat s;
        phasor(hn::Mul(hn::Max(share, splat(0)), splat(by.angle)), c, s);
        vfloat re = load(real + k);
        vfloat im = load(imag + k);
        multiply_by(c, s, re, im);
        store(re, real + k);
        store(im, imag + k);
    }
}
