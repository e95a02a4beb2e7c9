// SPDX-License-Identifier: GPL-3.0-or-later

// From the channel's time to the reference's, within one step of the exact method's
// clock.

void invert_clock(const clock_step* steps,
                  const std::int32_t* index,
                  const float* elapsed,
                  double* out,
                  std::size_t n)
{
    std::array<std::int32_t, batch + slack> row;
    std::array<float, batch> starts;
    std::array<float, batch> moved;
    for (std::size_t done = 0; done < n; done += batch) {
        const std::size_t size = std::min(batch, n - done);
        for (std::size_t k = 0; k < size; ++k) {
            row[k] = 4 * index[done + k];
        }
        std::fill_n(&row[size], slack, 0);

        for (std::size_t k = 0; k < size; k += lanes()) {
            vfloat start;
            vfloat width;
            vfloat rate;
            vfloat slope;
            load_rows(reinterpret_cast<const float*>(steps),
                      &row[k],
                      start,
                      width,
                      rate,
                      slope);
            // The root of rate s + slope s^2 / 2 = t, in the form that does not cancel.
            const vfloat twice =
                hn::Add(load(elapsed + done + k), load(elapsed + done + k));
            const vfloat square = hn::MulAdd(slope, twice, hn::Mul(rate, rate));
            const vfloat s =
                hn::Div(twice, hn::Add(rate, hn::Sqrt(hn::Max(square, splat(0)))));
            store(start, &starts[k]);
            store(hn::Min(s, width), &moved[k]);
        }
        for (std::size_t k = 0; k < size; ++k) {
            out[done + k] =
                static_cast<double>(starts[k]) + static_cast<double>(moved[k]);
        }
    }
}
