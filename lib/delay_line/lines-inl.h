// SPDX-License-Identifier: GPL-3.0-or-later

// From a slow gain's parabolas to one line for each block.

//! The share of |real| + |imag| by which either part of a line may miss its parabola.
//! That keeps it within 1e-5 of the gain.
constexpr float line_tolerance = 5e-6F;

//! For one length of span, how each float of a `gain_lines` follows from the parabolas.
struct alignas(64) line_recipe {
    template <class T>
    using each = std::array<T, 2 * blocks>;

    //! Where its span's coefficient lies, from that of its vector's first span. The first
    //! gives the real part, and the second the float's own part.
    each<std::int32_t> real_place{};
    each<std::int32_t> own_place{};

    each<float> start_per_c1{};
    each<float> start_per_c2{};
    each<float> rise_per_c2{}; //!< as a multiple of `rise_per_c1`
    float rise_per_c1 = 0;     //!< per sample
    float most_c2 = 0;         //!< as a share of the gain
};

constexpr line_recipe recipe_for(std::size_t span, std::size_t vector)
{
    line_recipe recipe;
    const float width = static_cast<float>(block) / static_cast<float>(span);
    for (std::size_t k = 0; k < 2 * blocks; ++k) {
        const std::size_t sample = k / 2 * block;
        const std::size_t first_sample = k / vector * vector / 2 * block;
        const auto place = static_cast<std::int32_t>(sample / span - first_sample / span);
        recipe.real_place[k] = 2 * place;
        recipe.own_place[k] = 2 * place + static_cast<std::int32_t>(k % vector % 2);

        // The line is the chord, moved halfway towards the parabola's bulge.
        const float t = static_cast<float>(sample % span) / static_cast<float>(span);
        recipe.start_per_c1[k] = t;
        recipe.start_per_c2[k] = t * t - width * width / 8;
        recipe.rise_per_c2[k] = 2 * t + width;
    }
    recipe.rise_per_c1 = 1 / static_cast<float>(span);
    recipe.most_c2 = 8 * line_tolerance / (width * width);
    return recipe;
}

//! The recipes for spans of 1, 2, 4 and 8 blocks.
HWY_INLINE const line_recipe* recipes()
{
    static_assert(engine::max_span <= 8 * block);
    static const std::array all{ recipe_for(block, lanes()),
                                 recipe_for(2 * block, lanes()),
                                 recipe_for(4 * block, lanes()),
                                 recipe_for(8 * block, lanes()) };
    return all.data();
}

HWY_INLINE vfloat picked(const float* from, const std::int32_t* places)
{
    return hn::TableLookupLanes(load(from), hn::SetTableIndices(floats(), places));
}

//! Returns whether the lines that it writes will do.
HWY_INLINE bool straighten_one(const engine::frame& gains,
                               std::size_t first,
                               vfloat scale,
                               gain_lines& out)
{
    if (gains.span < block || first + tile > gains.size ||
        (gains.rough_count != 0 && !gains.is_smooth(first, tile))) {
        return false;
    }
    const engine::parabolas curves = gains.smooth();
    const std::size_t bits = hwy::Num0BitsBelowLS1Bit_Nonzero64(curves.span);
    const line_recipe& recipe =
        recipes()[hwy::Num0BitsBelowLS1Bit_Nonzero64(curves.span / block)];
    const vfloat rise_scale =
        hn::Mul(scale, splat(recipe.rise_per_c1 * static_cast<float>(lanes())));
    for (std::size_t k = 0; k < 2 * blocks; k += lanes()) {
        const auto* span = reinterpret_cast<const float*>(
            curves.coefficients + ((first + k / 2 * block) >> bits));
        const float* own = span + k % 2;
        const vfloat c0 = picked(own, &recipe.own_place[k]);
        const vfloat c1 = picked(own + 2 * curves.stride, &recipe.own_place[k]);
        const vfloat c2 = picked(own + 4 * curves.stride, &recipe.own_place[k]);
        const vfloat size = hn::Add(hn::Abs(picked(span, &recipe.real_place[k])),
                                    hn::Abs(picked(span + 1, &recipe.real_place[k])));
        if (!hn::AllFalse(floats(),
                          hn::Gt(hn::Abs(c2), hn::Mul(size, splat(recipe.most_c2))))) {
            return false;
        }
        const vfloat start =
            hn::MulAdd(c1,
                       load(&recipe.start_per_c1[k]),
                       hn::MulAdd(c2, load(&recipe.start_per_c2[k]), c0));
        const vfloat rise = hn::MulAdd(c2, load(&recipe.rise_per_c2[k]), c1);
        store(hn::Mul(start, scale), &out.start[k]);
        store(hn::Mul(rise, rise_scale), &out.rise[k]);
    }
    return true;
}

output_set straighten(const engine::frame* const* gains,
                      std::size_t outputs,
                      std::size_t first,
                      float scale,
                      gain_lines* lines)
{
    output_set straight = 0;
    for (std::size_t k = 0; k < outputs; ++k) {
        if (straighten_one(*gains[k], first, splat(scale), lines[k])) {
            straight |= 1U << k;
        } else {
            for (std::size_t i = 0; i < 2 * blocks; i += lanes()) {
                store(splat(0), &lines[k].start[i]);
                store(splat(0), &lines[k].rise[i]);
            }
        }
    }
    return straight;
}

void spread(const gain_lines* lines,
            std::size_t outputs,
            const float* taps,
            std::size_t n,
            gain_lines* sums)
{
    for (std::size_t output = 0; output < outputs; ++output) {
        for (std::size_t k = 0; k < 2 * blocks; k += lanes()) {
            const vfloat start = load(&lines[output].start[k]);
            const vfloat rise = load(&lines[output].rise[k]);
            for (std::size_t m = 0; m < n; ++m) {
                gain_lines& to = sums[m * outputs + output];
                const vfloat tap = splat(taps[m]);
                store(hn::MulAdd(start, tap, load(&to.start[k])), &to.start[k]);
                store(hn::MulAdd(rise, tap, load(&to.rise[k])), &to.rise[k]);
            }
        }
    }
}
