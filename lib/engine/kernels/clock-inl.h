// SPDX-License-Identifier: GPL-3.0-or-later

// The exact method's clock: its integral, and the way back from t to s.

void integrate_clock(const float* rates,
                     float start,
                     float width,
                     clock_step* steps,
                     double* begins,
                     std::size_t n)
{
    constexpr float slowest = 1e-15F; // its square must not underflow
    std::array<float, batch> durations;
    const float per_width = 1 / width;
    for (int k = 0; k < static_cast<int>(n); ++k) {
        const float from = rates[k] + slowest;
        const float to = rates[k + 1] + slowest;
        steps[k] = {
            start + static_cast<float>(k) * width, width, from, (to - from) * per_width
        };
        durations[k] = (from + to) * (width / 2);
    }
    double t = begins[0];
    for (std::size_t k = 0; k < n; ++k) {
        t += durations[k];
        begins[k + 1] = t;
    }
}

void invert_clock(const clock_step* steps,
                  const float* begins,
                  const float* offsets,
                  float base,
                  float* out,
                  std::size_t n)
{
    // Each vector of times passes over the few steps that it reaches into.
    constexpr std::int32_t group = 6;
    std::array<std::int32_t, batch> row;
    std::int32_t j = 0;
    for (std::size_t k = 0; k < n; k += lanes()) {
        const float last = offsets[std::min(k + lanes(), n) - 1];
        const vfloat t = hn::Min(load(offsets + k), splat(last));
        vfloat elapsed = hn::Sub(t, splat(begins[j]));
        vint found = hn::Set(ints(), j);
        std::int32_t passed = 0;
        do {
            passed = 0;
            for (std::int32_t m = 1; m <= group; ++m) {
                const auto reached = hn::Ge(t, splat(begins[j + m]));
                elapsed =
                    hn::IfThenElse(reached, hn::Sub(t, splat(begins[j + m])), elapsed);
                found = hn::Sub(found,
                                hn::BitCast(ints(), hn::VecFromMask(floats(), reached)));
                passed += begins[j + m] <= last ? 1 : 0;
            }
            j += passed;
        } while (passed == group);
        hn::StoreU(hn::ShiftLeft<2>(found), ints(), &row[k]);
        store(hn::Max(elapsed, splat(0)), out + k);
    }

    for (std::size_t k = 0; k < n; k += lanes()) {
        vfloat start;
        vfloat width;
        vfloat rate;
        vfloat slope;
        load_rows(
            reinterpret_cast<const float*>(steps), &row[k], start, width, rate, slope);
        // The root of rate s + slope s^2 / 2 = t, in the form that does not cancel.
        const vfloat twice = hn::Add(load(out + k), load(out + k));
        const vfloat square = hn::MulAdd(slope, twice, hn::Mul(rate, rate));
        const vfloat s =
            hn::Div(twice, hn::Add(rate, hn::Sqrt(hn::Max(square, splat(0)))));
        store(hn::Add(hn::Sub(start, splat(base)), hn::Min(s, width)), out + k);
    }
}
