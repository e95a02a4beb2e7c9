// SPDX-License-Identifier: GPL-3.0-or-later

// From the reference process x to the level log z: ranks, and the lookup of a map.

void count_below(const float* x,
                 std::size_t n,
                 const float* levels,
                 std::uint32_t* counts,
                 std::size_t n_levels)
{
    constexpr std::size_t together = 6;
    for (std::size_t first = 0; first < n_levels; first += together) {
        const std::size_t size = std::min(together, n_levels - first);
        std::array<float, together> level{};
        std::array<std::uint32_t, together> count{};
        std::copy_n(levels + first, size, level.begin());
        for (std::size_t k = 0; k < n; ++k) {
            for (std::size_t j = 0; j < together; ++j) {
                count[j] += x[k] < level[j] ? 1 : 0;
            }
        }
        for (std::size_t j = 0; j < size; ++j) {
            counts[first + j] += count[j];
        }
    }
}

void map_levels(const map_view& shared,
                float weight,
                float slope,
                const float* offsets,
                std::size_t n,
                float* x)
{
    const map_view map = shared; // a copy, which the stores below cannot alias
    // Short loops let the CPU overlap their long chains of operations.
    for (std::size_t k = 0; k < n; k += lanes()) {
        store(quick_log(load(x + k), map.per_unit, -map.first * map.per_unit), x + k);
    }
    alignas(64) std::array<std::int32_t, batch> row;
    const vfloat last_cell = splat(static_cast<float>(map.cells - 1));
    for (std::size_t k = 0; k < n; k += lanes()) {
        const vfloat place = load(x + k);
        vfloat left;
        const vint cell = round_to_int(
            hn::Min(hn::Max(hn::Sub(place, splat(0.5F)), splat(0)), last_cell), left);
        hn::StoreU(hn::Add(cell, cell), ints(), &row[k]);
        store(hn::Sub(place, left), x + k);
    }
    for (std::size_t k = 0; k < n; k += lanes()) {
        vfloat left;
        vfloat left_change;
        vfloat right;
        vfloat right_change;
        load_rows(map.nodes, &row[k], left, left_change, right, right_change);
        const vfloat blend = hn::MulAdd(load(offsets + k), splat(slope), splat(weight));
        left = hn::MulAdd(blend, left_change, left);
        right = hn::MulAdd(blend, right_change, right);
        store(hn::MulAdd(load(x + k), hn::Sub(right, left), left), x + k);
    }
}
