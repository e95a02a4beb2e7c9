// SPDX-License-Identifier: GPL-3.0-or-later

// An input at a path's delay. A reader gives the vectors from a sample on.

//! The vectors that a loop reads at a time, where it may have as few as `slack` samples.
constexpr std::size_t few = 2 * hn::MaxLanes(floats()) <= slack ? 2 : 1;

//! The vectors at `from`, and one and two samples before.
HWY_INLINE void load_three(const float* from, vfloat& now, vfloat& last, vfloat& oldest)
{
    now = load_once(from);
    oldest = load_once(from - 2);
    // Unaligned loads limit these loops, and one shuffle can take the place of the third.
#if HWY_ARCH_X86 && HWY_TARGET <= HWY_AVX3
    last = vfloat{ _mm512_shuffle_ps(oldest.raw, now.raw, _MM_SHUFFLE(2, 1, 2, 1)) };
#elif HWY_ARCH_X86 && HWY_TARGET == HWY_AVX2
    last = vfloat{ _mm256_shuffle_ps(oldest.raw, now.raw, _MM_SHUFFLE(2, 1, 2, 1)) };
#else
    last = load(from - 1);
#endif
}

//! Weighs the six values of each part. `tap(i)` is tap i, and `step(i)` moves it on to
//! the next vector. If `scaled`, tap 2 is taken to be 1.
template <bool scaled, class Tap, class Step, class Bundle>
HWY_INLINE void weigh(planes even, planes odd, Tap tap, Step step, Bundle& out)
{
#pragma GCC unroll 2
    for (std::size_t half = 0; half < 2; ++half) {
#pragma GCC unroll 4
        for (std::size_t i = 0; i < out.size(); ++i) {
            vfloat now;
            vfloat last;
            vfloat oldest;
            load_three(part_of(half == 0 ? even : odd, i), now, last, oldest);
            vfloat sum;
            if (half == 0) {
                sum = hn::MulAdd(now, tap(0), scaled ? last : hn::Mul(last, tap(2)));
                sum = hn::MulAdd(oldest, tap(4), sum);
            } else {
                sum = hn::MulAdd(now, tap(1), out[i].get());
                sum = hn::MulAdd(last, tap(3), hn::MulAdd(oldest, tap(5), sum));
            }
            out[i].set(in_turn(sum));
            if (i % 2 == 1) {
                step(half);
                step(half + 2);
                step(half + 4);
            }
        }
    }
}

// A reader holds copies, which the stores of its loop cannot alias.

class exact_reader
{
public:
    HWY_INLINE explicit exact_reader(const delayed& x) : d_x(x.even) {}

    template <class Bundle>
    HWY_INLINE void read(std::size_t k, Bundle& out) const
    {
#pragma GCC unroll 8
        for (std::size_t i = 0; i < out.size(); ++i) {
            out[i].set(load_once(part_of(d_x + k, i)));
        }
    }

private:
    planes d_x;
};

template <bool scaled>
class filtered_reader
{
public:
    HWY_INLINE explicit filtered_reader(const delayed& x) : d_x(x) {}

    HWY_INLINE void enter_block(std::size_t /*sample*/) {}

    template <class Bundle>
    HWY_INLINE void read(std::size_t k, Bundle& out) const
    {
        const auto tap = [&](std::size_t i) HWY_ATTR { return splat(d_x.taps[i]); };
        weigh<scaled>(
            d_x.even + k, d_x.odd + k, tap, [](std::size_t) {}, out);
    }

private:
    delayed d_x;
};

//! It reads each block that it enters in order.
class drifting_reader
{
public:
    HWY_INLINE explicit drifting_reader(const drifting& x) : d_x(x) {}

    //! `sample` is the block's first, in the tile.
    HWY_INLINE void enter_block(std::size_t sample)
    {
        const drifting::run& run = d_x.runs[sample >> d_x.run_bits];
        d_even = run.even;
        d_odd = run.odd;
        const vfloat excess =
            hn::MulAdd(numbers_from(sample), splat(d_x.slope), splat(run.excess));
        const vfloat step = splat(d_x.slope * static_cast<float>(lanes()));
#pragma GCC unroll 6
        for (std::size_t i = 0; i < d_taps.size(); ++i) {
            const vfloat slope = in_turn(splat(run.taps->slope[i]));
            d_taps[i].set(hn::MulAdd(slope, excess, splat(run.taps->value[i])));
            d_rises[i].set(hn::Mul(slope, step));
        }
    }

    template <class Bundle>
    HWY_INLINE void read(std::size_t k, Bundle& out)
    {
        const auto tap = [&](std::size_t i) HWY_ATTR { return d_taps[i].get(); };
        const auto step = [&](std::size_t i) HWY_ATTR {
            d_taps[i].set(hn::Add(d_taps[i].get(), d_rises[i].get()));
        };
        weigh<false>(d_even + k, d_odd + k, tap, step, out);
    }

private:
    const drifting& d_x;
    planes d_even{};
    planes d_odd{};
    std::array<held, std::tuple_size_v<path_taps>> d_taps;
    std::array<held, std::tuple_size_v<path_taps>> d_rises; //!< from vector to vector
};

template <class Reader>
HWY_INLINE void write_blocks(Reader reader, std::size_t first, std::size_t n, planes out)
{
    for (std::size_t k = 0; k < n;) {
        reader.enter_block(first + k);
#pragma GCC unroll 4
        for (std::size_t done = 0; done < block; done += 2 * lanes(), k += 2 * lanes()) {
            bundle<2> x;
            reader.read(k, x);
#pragma GCC unroll 4
            for (std::size_t i = 0; i < x.size(); ++i) {
                store(x[i].get(), part_of(out + k, i));
            }
        }
    }
}

void interpolate(const delayed& x, std::size_t n, planes out)
{
    write_blocks(filtered_reader<false>(x), 0, n, out);
}

void interpolate_drifting(const drifting& x, std::size_t first, std::size_t n, planes out)
{
    write_blocks(drifting_reader(x), first, n, out);
}
