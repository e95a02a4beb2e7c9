// SPDX-License-Identifier: GPL-3.0-or-later

// Sums of paths whose gains are lines.

//! A few outputs' gains, which step along their lines from one vector to the next.
template <std::size_t outputs>
class line_walk
{
public:
    //! The places of a vector's samples in their block, in vectors.
    static HWY_INLINE vfloat place_of(std::size_t sample)
    {
        return hn::Mul(numbers_from(sample % block),
                       splat(1 / static_cast<float>(lanes())));
    }

    HWY_INLINE line_walk(const gain_lines* lines, std::size_t sample, vfloat place)
    {
#pragma GCC unroll 4
        for (std::size_t i = 0; i < d_gains.size(); ++i) {
            const std::size_t part = sample / block * 2 + i % 2;
            d_rises[i].set(splat(lines[i / 2].rise[part]));
            d_gains[i].set(
                hn::MulAdd(d_rises[i].get(), place, splat(lines[i / 2].start[part])));
        }
    }

    HWY_INLINE vfloat real(std::size_t output) const { return d_gains[2 * output].get(); }
    HWY_INLINE vfloat imag(std::size_t output) const
    {
        return d_gains[2 * output + 1].get();
    }

    HWY_INLINE void step()
    {
#pragma GCC unroll 4
        for (std::size_t i = 0; i < d_gains.size(); ++i) {
            d_gains[i].set(hn::Add(d_gains[i].get(), d_rises[i].get()));
        }
    }

private:
    bundle<outputs> d_gains;
    bundle<outputs> d_rises;
};

//! The vectors of each sum that stay in registers while all the terms are added to them.
constexpr std::size_t running = 4;

//! Adds the terms to those vectors, which are at `index` in the inputs and the sums, and
//! at `sample` in the tile.
template <std::size_t outputs>
HWY_INLINE void add_to_running(const straight_terms& all,
                               const planes* sums,
                               bool fresh,
                               std::size_t first_output,
                               std::size_t index,
                               std::size_t sample)
{
    constexpr std::size_t parts = 2 * running;
    const auto home = [&](std::size_t i) HWY_ATTR {
        return part_of(sums[first_output + i / parts] + index, i % parts);
    };
    bundle<outputs * running> totals;
#pragma GCC unroll 16
    for (std::size_t i = 0; i < totals.size(); ++i) {
        totals[i].set(fresh ? splat(0) : load(home(i)));
    }
    const vfloat place = line_walk<outputs>::place_of(sample);
    for (const auto* term = all.terms.data(); term != all.terms.data() + all.size;
         ++term) {
        line_walk<outputs> gains(term->gains + first_output, sample, place);
#pragma GCC unroll 4
        for (std::size_t j = 0; j < running; ++j) {
            const vfloat a = load_once(part_of(term->x + index, 2 * j));
            const vfloat b = load_once(part_of(term->x + index, 2 * j + 1));
#pragma GCC unroll 2
            for (std::size_t k = 0; k < outputs; ++k) {
                held* total = &totals[k * parts + 2 * j];
                vfloat real = total[0].get();
                vfloat imag = total[1].get();
                add_product(a, b, gains.real(k), gains.imag(k), real, imag);
                total[0].set(real);
                total[1].set(imag);
            }
            gains.step();
        }
    }
#pragma GCC unroll 16
    for (std::size_t i = 0; i < totals.size(); ++i) {
        store(totals[i].get(), home(i));
    }
}

void add_straight(const straight_terms& all,
                  const planes* sums,
                  bool fresh,
                  std::size_t outputs,
                  std::size_t first,
                  std::size_t n)
{
    // Two outputs' sums need 32 registers.
    constexpr bool pairs = !HWY_ARCH_X86 || HWY_TARGET <= HWY_AVX3;
    for (std::size_t k = 0; k < n; k += running * lanes()) {
        std::size_t done = 0;
        for (; pairs && done + 2 <= outputs; done += 2) {
            add_to_running<2>(all, sums, fresh, done, k, first + k);
        }
        for (; done < outputs; ++done) {
            add_to_running<1>(all, sums, fresh, done, k, first + k);
        }
    }
}

//! A path that needs a filter goes through the whole tile on its own, so that its taps
//! stay in registers.
template <std::size_t outputs, class Reader, class Input>
HWY_NOINLINE void path_loop(const Input& input,
                            const gain_lines* lines,
                            const planes* given,
                            std::size_t first,
                            std::size_t n)
{
    // Longer walks would gather rounding errors.
    constexpr std::size_t walk = std::min<std::size_t>(8, block / hn::MaxLanes(floats()));
    constexpr std::size_t vectors = 2;
    Reader reader(input);
    const std::array<planes, 2> sums{ given[0], given[outputs - 1] };
    for (std::size_t begin = 0; begin < n; begin += block) {
        reader.enter_block(first + begin);
        for (std::size_t into = 0; into < block; into += walk * lanes()) {
            line_walk<outputs> gains(
                lines, first + begin, line_walk<outputs>::place_of(into));
#pragma GCC unroll 4
            for (std::size_t done = 0; done < walk; done += vectors) {
                const std::size_t k = begin + into + done * lanes();
                bundle<vectors> x;
                reader.read(k, x);
#pragma GCC unroll 4
                for (std::size_t j = 0; j < vectors; ++j) {
#pragma GCC unroll 2
                    for (std::size_t m = 0; m < outputs; ++m) {
                        add_product(x, j, gains.real(m), gains.imag(m), sums[m] + k);
                    }
                    gains.step();
                }
            }
        }
    }
}

template <class Reader, class Input>
void add_path(const Input& x,
              const gain_lines* lines,
              const planes* sums,
              std::size_t outputs,
              std::size_t first,
              std::size_t n)
{
    static_assert(most_fused == 2);
    (outputs == 1 ? path_loop<1, Reader, Input>
                  : path_loop<2, Reader, Input>)(x, lines, sums, first, n);
}
