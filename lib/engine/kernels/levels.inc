// SPDX-License-Identifier: GPL-3.0-or-later

// From the reference x to the level log z: ranks, and the lookup of a map.

void count_below(const float* x,
                 std::size_t n,
                 const float* levels,
                 std::uint32_t* counts,
                 std::size_t n_levels)
{
    for (std::size_t j = 0; j < n_levels; ++j) {
        const float level = levels[j];
        std::uint32_t count = 0;
        for (std::size_t k = 0; k < n; ++k) {
            count += x[k] < level ? 1 : 0;
        }
        counts[j] += count;
    }
}

void map_levels(const map_view& shared,
                double weight,
                double slope,
                const double* offsets,
                std::size_t n,
                float* x)
{
    const map_view map = shared;
    std::array<std::int32_t, batch> row;
    std::array<float, batch> within;
    std::array<float, batch + slack> weights;
    for (std::size_t done = 0; done < n; done += batch) {
        const std::size_t size = std::min(batch, n - done);
        for (std::size_t k = 0; k < size; ++k) {
            weights[k] = static_cast<float>(weight + slope * offsets[done + k]);
        }
        std::fill_n(&weights[size], slack, 0.F);

        for (std::size_t k = 0; k < size; k += lanes()) {
            const vfloat log_x = hn::Log(floats(), load(x + done + k));
            const vfloat place =
                hn::Mul(hn::Sub(log_x, splat(map.first)), splat(map.per_unit));
            const vint cell =
                hn::Min(hn::Max(hn::ConvertTo(ints(), place), hn::Zero(ints())),
                        hn::Set(ints(), map.cells - 1));
            hn::StoreU(hn::Add(cell, cell), ints(), &row[k]);
            store(hn::Sub(place, hn::ConvertTo(floats(), cell)), &within[k]);
        }
        for (std::size_t k = 0; k < size; k += lanes()) {
            vfloat left;
            vfloat left_change;
            vfloat right;
            vfloat right_change;
            load_rows(map.nodes, &row[k], left, left_change, right, right_change);
            const vfloat t = load(&within[k]);
            const vfloat value = hn::MulAdd(t, hn::Sub(right, left), left);
            const vfloat change =
                hn::MulAdd(t, hn::Sub(right_change, left_change), left_change);
            store(hn::MulAdd(load(&weights[k]), change, value), x + done + k);
        }
    }
}
